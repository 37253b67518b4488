//! Writing a file without ever leaving half of it.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// A finished file under another name, which replaces its target in one step or else disappears.
pub struct Draft<'a> {
    path: PathBuf,
    target: &'a Path,
}

impl<'a> Draft<'a> {
    pub fn write(target: &'a Path, contents: &[u8]) -> io::Result<Self> {
        let mut path = target.as_os_str().to_owned();
        path.push(format!(".{}.tmp", std::process::id()));
        let draft = Self { path: path.into(), target };
        let write = |mut file: File| file.write_all(contents).and_then(|()| file.sync_all());
        File::create(&draft.path).and_then(write).map_err(|cause| draft.named(&cause))?;
        Ok(draft)
    }

    pub fn publish(self) -> io::Result<()> {
        fs::rename(&self.path, self.target).map_err(|cause| self.named(&cause))
    }

    fn named(&self, cause: &io::Error) -> io::Error {
        io::Error::other(format!("{}: {cause}", self.target.display()))
    }
}

impl Drop for Draft<'_> {
    fn drop(&mut self) {
        // After publishing there is nothing left to remove.
        let _ = fs::remove_file(&self.path);
    }
}
