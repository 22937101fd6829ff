//! What writing to a path means.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

/// Where an output goes.
pub enum Target {
    /// A file to make or to replace, at the end of any links.
    Name(PathBuf),
    /// One of this process's descriptors, such as `/dev/stdout`. It shares its position with the shell's.
    Descriptor(File),
    /// A device, a pipe or another process's descriptor, which can only be appended to.
    Special,
}

/// The folder that holds `path`.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

impl Target {
    /// Follows links one at a time, since the last may dangle, and one on the way may name a descriptor.
    pub fn of(path: &Path) -> io::Result<Self> {
        // The system follows them first, so that one which it would refuse is refused.
        let is_special = match fs::metadata(path) {
            Ok(old) if old.is_dir() => return Err(not_a_file()),
            Ok(old) => !old.is_file(),
            Err(error) if error.kind() == io::ErrorKind::NotFound => false,
            Err(error) => return Err(error),
        };
        let mut path = path.to_owned();
        for _ in 0..MAX_LINKS {
            if let Some(target) = descriptor(&path) {
                return target;
            }
            match fs::read_link(&path) {
                Ok(next) => path = folder_of(&path).join(next),
                Err(_) if is_special => return Ok(Self::Special),
                Err(_) => return Ok(Self::Name(path)),
            }
        }
        Err(io::Error::other("too many levels of symbolic links"))
    }
}

pub(crate) fn not_a_file() -> io::Error {
    io::Error::other("not a regular file; give the name of a file to write")
}

/// The target, if `path` is an entry of a folder of descriptors.
#[cfg(unix)]
#[expect(unsafe_code, reason = "a descriptor that was inherited has no owner to borrow it from")]
fn descriptor(path: &Path) -> Option<io::Result<Target>> {
    use std::os::fd::{BorrowedFd, RawFd};

    let number: RawFd = path.file_name()?.to_str()?.parse().ok()?;
    let folder = fs::canonicalize(folder_of(path)).ok()?;
    let is_own = |own: &&str| fs::canonicalize(own).is_ok_and(|own| own == folder);
    if !["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"].iter().any(is_own) {
        let is_foreign = folder.starts_with("/proc") && folder.ends_with("fd");
        return is_foreign.then_some(Ok(Target::Special));
    }
    Some(fs::metadata(path).and_then(|_| {
        // SAFETY: it has just been seen to be open, and it is borrowed only to be duplicated.
        let duplicate = unsafe { BorrowedFd::borrow_raw(number) }.try_clone_to_owned()?;
        Ok(Target::Descriptor(duplicate.into()))
    }))
}

#[cfg(not(unix))]
fn descriptor(_: &Path) -> Option<io::Result<Target>> {
    None
}
