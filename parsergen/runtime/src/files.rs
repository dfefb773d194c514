use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::{AtomicU32, Ordering};

/// Writes a file so that a reader sees the old contents or the new, never a part.
///
/// An existing file keeps its permissions, and a link keeps pointing at it. A device or a pipe is written in place.
///
/// # Errors
/// If the file is read-only or cannot be written. It is then as it was.
pub fn write_atomically(path: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> io::Result<()> {
    replace(path.as_ref(), contents.as_ref())
}

fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    static COUNTER: AtomicU32 = AtomicU32::new(0);

    let existing = fs::metadata(path).ok();
    match &existing {
        Some(other) if !other.is_file() => return fs::write(path, contents),
        Some(file) if file.permissions().readonly() => {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
        }
        _ => {}
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let count = COUNTER.fetch_add(1, Ordering::Relaxed);
    let temporary = path.with_file_name(format!(".{}-{count}.tmp", std::process::id()));
    let write = || {
        let mut file = File::create(&temporary)?;
        file.write_all(contents)?;
        if let Some(existing) = &existing {
            file.set_permissions(existing.permissions())?;
        }
        drop(file);
        fs::rename(&temporary, &path)
    };
    write().inspect_err(|_| drop(fs::remove_file(&temporary)))
}
