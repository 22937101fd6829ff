//! An output that takes its name only once it is whole.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::{io, thread};

use tempfile::NamedTempFile;

/// A temporary file beside its destination. Dropping it removes it, and leaves the destination alone.
pub struct Staged {
    file: NamedTempFile,
    destination: PathBuf,
}

impl Staged {
    /// Starts a file that is to replace `path`, or what `path` links to.
    pub fn new(path: &Path) -> io::Result<Self> {
        let destination = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let old = fs::metadata(&destination).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return Err(io::Error::other("not a regular file; give the name of a file to write"));
        }
        let directory = destination.parent().unwrap_or(Path::new(""));
        // Opened here, so that it gets a new file's usual permissions and not a temporary one's.
        let file = tempfile::Builder::new()
            .prefix(".gpsf-")
            .suffix(".tmp")
            .make_in(directory, |path| {
                File::options().read(true).write(true).create_new(true).open(path)
            })?;
        if let Some(old) = old {
            file.as_file().set_permissions(old.permissions())?;
        }
        Ok(Self { file, destination })
    }

    /// The file to write to.
    pub fn file(&self) -> &File {
        self.file.as_file()
    }

    /// Its temporary name.
    pub fn path(&self) -> &Path {
        self.file.path()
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
        self.file().sync_all()?;
        self.file.persist(&self.destination).map(drop).map_err(|failure| failure.error)
    }
}
