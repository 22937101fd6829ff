//! An output that takes its name only once it is whole.

use std::fs::{self, File};
use std::io::{self, Seek};
use std::path::{Path, PathBuf};
use std::sync::{OnceLock, mpsc};
use std::thread;

use same_file::Handle;
use tempfile::{Builder, NamedTempFile, TempPath};

use crate::disk::durable::{if_supported, inherit, sync_folder};
use crate::disk::target::{Target, folder_of, not_a_file};

/// It only waits, and address space may be scarce.
const SYNCER_STACK: usize = 64 << 10;

static WATCHER: OnceLock<fn(&Path)> = OnceLock::new();

/// A new file, which no other run has open for writing. Dropping it leaves its destination alone.
pub struct Staged {
    file: File,
    name: Interim,
    destination: Landing,
}

/// What a staged file is called meanwhile.
enum Interim {
    /// Removed on a drop.
    Private(TempPath),
    /// Kept on a drop. Where locks do not reach, another run may give this name to a file of its own.
    Shared(PathBuf),
}

enum Landing {
    Name(PathBuf),
    /// An empty file that was handed over open, as by `> table.gpsf`.
    Descriptor(File),
}

/// A new file in `folder`, under a name that no other run knows. It is removed when it is dropped.
fn temporary_in(folder: &Path) -> io::Result<NamedTempFile> {
    // Opened here, so that it gets a new file's usual permissions and not a temporary one's.
    Builder::new().prefix(".gpsf-").suffix(".tmp").make_in(folder, |path| {
        WATCHER.get().inspect(|watcher| watcher(path));
        File::options().read(true).write(true).create_new(true).open(path)
    })
}

/// Whether `path` is now a name of `file`.
pub(crate) fn names(path: &Path, file: &File) -> io::Result<bool> {
    match Handle::from_path(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(false),
        named => Ok(named? == Handle::from_file(file.try_clone()?)?),
    }
}

fn copy_whole(mut from: &File, mut to: &File) -> io::Result<()> {
    from.rewind()?;
    io::copy(&mut from, &mut to)?;
    if_supported(to.sync_all())
}

impl Staged {
    /// Has `watcher` told of each temporary file before it is made, so that a program can remove them on a signal.
    pub fn watch_temporaries(watcher: fn(&Path)) {
        WATCHER.get_or_init(|| watcher);
    }

    /// Starts a temporary file that is to become all that `path` holds.
    pub fn new(path: &Path) -> io::Result<Self> {
        match Target::of(path)? {
            Target::Name(name) => Self::replacing(name),
            Target::Special => Err(not_a_file()),
            Target::Descriptor(file) => {
                let old = file.metadata()?;
                if !old.is_file() {
                    return Err(not_a_file());
                }
                if old.len() > 0 {
                    let cause = "it is a stream that already holds data, and a table must be a file by itself";
                    return Err(io::Error::other(format!(
                        "{cause}; give the name of a file to write"
                    )));
                }
                let beside = fs::canonicalize(path).and_then(|name| temporary_in(folder_of(&name)));
                let spool = beside.or_else(|_| temporary_in(&std::env::temp_dir()))?;
                let (spool, name) = spool.into_parts();
                Ok(Self {
                    file: spool,
                    name: Interim::Private(name),
                    destination: Landing::Descriptor(file),
                })
            }
        }
    }

    /// The same for a [`Target::Name`].
    pub fn replacing(name: PathBuf) -> io::Result<Self> {
        let (file, temporary) = temporary_in(folder_of(&name))?.into_parts();
        Ok(Self { file, name: Interim::Private(temporary), destination: Landing::Name(name) })
    }

    /// The file to write to.
    pub fn file(&self) -> &File {
        &self.file
    }

    /// The name that it is to take, if any.
    pub(crate) fn destination(&self) -> Option<&Path> {
        match &self.destination {
            Landing::Name(name) => Some(name),
            Landing::Descriptor(_) => None,
        }
    }

    /// Moves it to `name`, where it stays if it is never committed.
    pub(crate) fn keep_as(&mut self, name: &Path) -> io::Result<()> {
        if let Interim::Private(temporary) = &mut self.name {
            fs::rename(&*temporary, name)?;
            temporary.disable_cleanup(true);
            self.name = Interim::Shared(name.into());
        }
        Ok(())
    }

    /// Runs `work` while another thread puts what is written on the disk, each time `work` calls its
    /// argument. That leaves little for [`Staged::commit`] to wait for.
    pub(crate) fn syncing<T>(&self, work: impl FnOnce(&(dyn Fn() + Sync)) -> T) -> io::Result<T> {
        let (request, requests) = mpsc::sync_channel(1);
        thread::scope(|scope| {
            let sync =
                move || requests.iter().try_for_each(|()| if_supported(self.file.sync_data()));
            let syncer = thread::Builder::new().stack_size(SYNCER_STACK).spawn_scoped(scope, sync);
            // If a request is already waiting, it covers this one.
            let result = work(&move || _ = request.try_send(()));
            // Without the thread, the commit syncs it all.
            if let Ok(syncer) = syncer {
                // The system reports a failed write only once, so it must not be lost here.
                syncer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
            }
            Ok(result)
        })
    }

    /// Puts it on the disk, and then under its name.
    pub fn commit(self) -> io::Result<()> {
        let destination = match self.destination {
            Landing::Name(name) => name,
            Landing::Descriptor(stream) => return copy_whole(&self.file, &stream),
        };
        if let Ok(old) = fs::metadata(&destination) {
            inherit(&self.file, &old)?;
        }
        if_supported(self.file.sync_all())?;

        match self.name {
            Interim::Private(name) => {
                name.persist(&destination).map_err(|failure| failure.error)?
            }
            Interim::Shared(name) if rename_own(&name, &self.file, &destination)? => {}
            Interim::Shared(_) => {
                let copy = Self::replacing(destination)?;
                copy_whole(&self.file, &copy.file)?;
                return copy.commit();
            }
        }
        sync_folder(folder_of(&destination))
    }
}

/// Renames `shared` to `destination` if it still names `file`, and says whether it did.
fn rename_own(shared: &Path, file: &File, destination: &Path) -> io::Result<bool> {
    if !names(shared, file)? {
        return Ok(false);
    }
    // Another run could take the name between that look and a rename. So move it out of reach, and look again.
    let claimed = temporary_in(folder_of(destination))?.into_temp_path();
    match fs::rename(shared, &claimed) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(false),
        moved => moved?,
    }
    let renamed = names(&claimed, file).and_then(|is_own| match is_own {
        true => fs::rename(&claimed, destination).map(|()| true),
        false => Ok(false),
    });
    if !matches!(renamed, Ok(true)) {
        fs::rename(&claimed, shared)?;
    }
    renamed
}
