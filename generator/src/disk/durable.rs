//! Syncs and permissions, as far as the file system has them. SMB and many FUSE mounts lack some.

use std::fs::{File, Metadata};
use std::io::{self, ErrorKind};
use std::path::Path;

/// `result`, unless its error only says that the file system has no such call.
pub(crate) fn if_supported(result: io::Result<()>) -> io::Result<()> {
    #[cfg(unix)]
    const CODES: &[i32] = &[libc::ENOTSUP, libc::ENOTTY];
    // ERROR_INVALID_FUNCTION and ERROR_NOT_SUPPORTED.
    #[cfg(not(unix))]
    const CODES: &[i32] = &[1, 50];

    result.or_else(|error| {
        let is_unsupported =
            matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::InvalidInput)
                || error.raw_os_error().is_some_and(|code| CODES.contains(&code));
        if is_unsupported { Ok(()) } else { Err(error) }
    })
}

/// The same for a call that a mount with fixed owners and modes refuses.
fn if_allowed(result: io::Result<()>) -> io::Result<()> {
    match result {
        Err(error) if error.kind() == ErrorKind::PermissionDenied => Ok(()),
        result => if_supported(result),
    }
}

/// Puts the names in a folder on the disk. One that may be written to and not read cannot be synced.
pub(crate) fn sync_folder(folder: &Path) -> io::Result<()> {
    File::open(folder).map_or(Ok(()), |folder| if_allowed(folder.sync_all()))
}

/// Gives `file` the owner, the group and the mode of the file that it replaces, as far as this user may.
#[cfg(unix)]
pub(crate) fn inherit(file: &File, old: &Metadata) -> io::Result<()> {
    use std::fs::Permissions;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    // Only root can give a file away, but a member can give it a group.
    let _ = fchown(file, Some(old.uid()), Some(old.gid()))
        .or_else(|_| fchown(file, None, Some(old.gid())));
    let mut mode = old.mode();
    if file.metadata()?.gid() != old.gid() {
        // Another group must not gain the old one's rights, so it gets those of everyone else.
        mode = mode & !0o070 | (mode & 0o007) << 3;
    }
    if_allowed(file.set_permissions(Permissions::from_mode(mode)))
}

#[cfg(not(unix))]
pub(crate) fn inherit(file: &File, old: &Metadata) -> io::Result<()> {
    if_allowed(file.set_permissions(old.permissions()))
}
