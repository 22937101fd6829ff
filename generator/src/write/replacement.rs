//! An output that takes its name only once it is whole.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::{io, thread};

use tempfile::TempPath;

/// A file beside its destination. Dropping it leaves the destination alone.
pub struct Staged {
    file: File,
    path: TempPath,
    destination: PathBuf,
}

/// The file that writing `path` replaces: it, or what it links to.
pub(crate) fn destination(path: &Path) -> io::Result<PathBuf> {
    if fs::metadata(path).is_ok_and(|old| !old.is_file()) {
        return Err(io::Error::other("not a regular file; give the name of a file to write"));
    }
    Ok(fs::canonicalize(path).unwrap_or_else(|_| path.into()))
}

impl Staged {
    /// Starts a temporary file that is to replace `path`. Dropping it removes it.
    pub fn new(path: &Path) -> io::Result<Self> {
        let destination = destination(path)?;
        let directory = destination.parent().unwrap_or(Path::new(""));
        // Opened here, so that it gets a new file's usual permissions and not a temporary one's.
        let file = tempfile::Builder::new()
            .prefix(".gpsf-")
            .suffix(".tmp")
            .make_in(directory, |path| {
                File::options().read(true).write(true).create_new(true).open(path)
            })?;
        let (file, path) = file.into_parts();
        Ok(Self { file, path, destination })
    }

    /// Takes over an open file, which is kept if this is dropped.
    pub(crate) fn lasting(file: File, path: PathBuf, destination: PathBuf) -> io::Result<Self> {
        let mut path = TempPath::try_from_path(path)?;
        path.disable_cleanup(true);
        Ok(Self { file, path, destination })
    }

    /// The file to write to.
    pub fn file(&self) -> &File {
        &self.file
    }

    /// Its temporary name.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Runs `work` while another thread puts what is written on the disk, each time `work` calls its
    /// argument. That leaves little for [`Staged::commit`] to wait for.
    pub(crate) fn syncing<T>(&self, work: impl FnOnce(&(dyn Fn() + Sync)) -> T) -> io::Result<T> {
        let (request, requests) = mpsc::sync_channel(1);
        thread::scope(|scope| {
            let sync = move || requests.iter().try_for_each(|()| self.file().sync_data());
            let syncer = thread::Builder::new().spawn_scoped(scope, sync)?;
            // If a request is already waiting, it covers this one.
            let result = work(&move || _ = request.try_send(()));
            // The system reports a failed write only once, so it must not be lost here.
            syncer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).map(|()| result)
        })
    }

    /// Puts it on the disk, and then under its name.
    pub fn commit(self) -> io::Result<()> {
        if let Ok(old) = fs::metadata(&self.destination) {
            self.file.set_permissions(old.permissions())?;
        }
        self.file.sync_all()?;
        self.path.persist(&self.destination).map_err(|failure| failure.error)
    }
}
