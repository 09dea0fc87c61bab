//! Putting new contents in a file so that an interruption loses nothing and leaves nothing behind.
//!
//! The contents go to a temporary file, which is then renamed. A rename makes a new file, though.
//! Where that would cut a hard link or change the owner, the old file is overwritten instead, and
//! the temporary file stays as a complete copy until that has worked.

use std::fs::{self, File, Metadata};
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::path::folder_of;

/// Why a file could not be replaced.
#[derive(Debug)]
pub enum ReplaceError {
    /// The file is as it was.
    Untouched(io::Error),
    /// The file is half written, and its new contents are at `copy`.
    Damaged { error: io::Error, copy: PathBuf },
}

impl From<io::Error> for ReplaceError {
    fn from(error: io::Error) -> Self {
        Self::Untouched(error)
    }
}

/// Whether to wait until the contents are on the disk.
#[derive(Clone, Copy, PartialEq)]
pub enum Durability {
    /// For what nobody could make again after a power cut.
    Synced,
    /// For what a second run would make again.
    Cached,
}

/// Gives the file at `path`, which is no symbolic link and need not exist, new `contents`.
pub fn replace(
    path: &Path,
    contents: impl Read,
    durability: Durability,
) -> Result<(), ReplaceError> {
    let _signals = DeferredSignals::new();
    let old = fs::metadata(path).ok();
    let copy = write_beside(path, contents, old.as_ref())?;
    if old.is_some_and(|old| !take_identity(copy.as_file(), &old)) {
        return overwrite(path, copy);
    }
    if durability == Durability::Synced {
        copy.as_file().sync_all()?;
    }
    copy.persist(path).map_err(|failure| failure.error)?;
    Ok(())
}

/// Makes a file at `path` with the permissions and the owner of `model`. It fails if one is there.
pub fn create(path: &Path, contents: impl Read, model: &Metadata) -> io::Result<()> {
    let _signals = DeferredSignals::new();
    let copy = write_beside(path, contents, Some(model))?;
    take_identity(copy.as_file(), model);
    copy.as_file().sync_all()?;
    copy.persist_noclobber(path)?;
    Ok(())
}

fn write_beside(
    path: &Path,
    mut contents: impl Read,
    model: Option<&Metadata>,
) -> io::Result<NamedTempFile> {
    // The default would make a new file private to its owner.
    let create = |name: &Path| File::options().read(true).write(true).create_new(true).open(name);
    let mut copy = tempfile::Builder::new().prefix(".logoc").make_in(folder_of(path), create)?;
    if let Some(model) = model {
        copy.as_file().set_permissions(model.permissions())?;
    }
    io::copy(&mut contents, copy.as_file_mut())?;
    Ok(copy)
}

/// Gives `new` the owner and the group of `old`, and says whether it can then stand in for it.
#[cfg(unix)]
fn take_identity(new: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    let owner = |file: &Metadata| (file.uid(), file.gid());
    let has_owner = new.metadata().is_ok_and(|new| owner(&new) == owner(old))
        || fchown(new, Some(old.uid()), Some(old.gid())).is_ok();
    has_owner && old.nlink() == 1
}

#[cfg(not(unix))]
fn take_identity(_new: &File, _old: &Metadata) -> bool {
    true
}

fn overwrite(path: &Path, mut copy: NamedTempFile) -> Result<(), ReplaceError> {
    copy.as_file().sync_all()?;
    copy.rewind()?;
    let mut file = File::options().write(true).open(path)?;
    let written = io::copy(copy.as_file_mut(), &mut file)
        .and_then(|length| file.set_len(length))
        .and_then(|()| file.sync_all());
    written.map_err(|error| {
        copy.disable_cleanup(true);
        ReplaceError::Damaged { error, copy: copy.path().to_owned() }
    })
}

/// While this lives, Ctrl-C and the other signals that end a process have to wait.
struct DeferredSignals {
    #[cfg(unix)]
    previous: Option<nix::sys::signal::SigSet>,
}

#[cfg(unix)]
impl DeferredSignals {
    fn new() -> Self {
        use nix::sys::signal::Signal::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
        use nix::sys::signal::{SigSet, SigmaskHow};
        let signals = SigSet::from_iter([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ]);
        Self { previous: signals.thread_swap_mask(SigmaskHow::SIG_BLOCK).ok() }
    }
}

#[cfg(unix)]
impl Drop for DeferredSignals {
    fn drop(&mut self) {
        if let Some(previous) = self.previous {
            let _ = previous.thread_set_mask();
        }
    }
}

#[cfg(not(unix))]
impl DeferredSignals {
    fn new() -> Self {
        Self {}
    }
}

#[cfg(all(test, unix))]
mod tests {
    use nix::sys::signal::{SigSet, Signal};

    use super::*;

    /// Contents that call `probe` when they are read.
    struct Probe<F>(F);

    impl<F: FnMut() -> io::Result<usize>> Read for Probe<F> {
        fn read(&mut self, _buffer: &mut [u8]) -> io::Result<usize> {
            self.0()
        }
    }

    #[test]
    fn ctrl_c_waits_while_the_temporary_file_exists() {
        let folder = tempfile::tempdir().unwrap();
        let is_deferred = || SigSet::thread_get_mask().unwrap().contains(Signal::SIGINT);
        let contents = Probe(|| if is_deferred() { Ok(0) } else { Err(io::Error::other("open")) });
        replace(&folder.path().join("new"), contents, Durability::Cached).unwrap();
        assert!(!is_deferred());
    }

    #[test]
    fn a_write_that_fails_leaves_a_linked_file_as_it_was() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("old");
        fs::write(&path, "old text").unwrap();
        fs::hard_link(&path, folder.path().join("link")).unwrap();
        let contents = b"new".chain(Probe(|| Err(io::ErrorKind::StorageFull.into())));
        let result = replace(&path, contents, Durability::Synced);
        assert!(matches!(result, Err(ReplaceError::Untouched(_))));
        assert_eq!(fs::read(&path).unwrap(), b"old text");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn the_copy_stays_if_overwriting_fails() {
        let folder = tempfile::tempdir().unwrap();
        let copy = write_beside(&folder.path().join("old"), &b"new text"[..], None).unwrap();
        let Err(ReplaceError::Damaged { copy, .. }) = overwrite(Path::new("/dev/full"), copy)
        else {
            panic!("a full disk took the text")
        };
        assert_eq!(fs::read(copy).unwrap(), b"new text");
    }
}
