//! Source files as people save them, read into one clean form.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::ops::Index;
use std::path::Path;
use std::sync::OnceLock;
use std::{error, fmt};

use crate::encoding::Encoding;
use crate::{Diagnostic, Fix, Span};

/// The text of a file, as UTF-8 with `\n` line ends whatever it was saved as.
///
/// ```
/// # use parsergen_runtime::Source;
/// let source = Source::from_bytes("notes", b"\xEF\xBB\xBFone\r\ntwo")?;
/// assert_eq!(source.text(), "one\ntwo");
/// assert_eq!(source.line_and_column(5), (2, 2));
/// # Ok::<(), parsergen_runtime::ReadError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    /// The text with its own line ends, if they differ.
    saved_text: Option<String>,
    encoding: Encoding,
    line_starts: OnceLock<Vec<u32>>,
}

impl Source {
    /// The size of the largest file that is read.
    pub const MAX_BYTES: usize = 1 << 28;

    /// A source from text in memory. Messages call it `name`.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        let mut text = text.into();
        let mut saved_text = None;
        if text.contains('\r') {
            let clean = text.replace("\r\n", "\n").replace('\r', "\n");
            saved_text = Some(std::mem::replace(&mut text, clean));
        }
        let encoding = Encoding::Utf8 { mark: false };
        Source { name: name.into(), text, saved_text, encoding, line_starts: OnceLock::new() }
    }

    /// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and anything else as Windows-1252.
    ///
    /// # Errors
    /// If the bytes are not text, or more than [`Source::MAX_BYTES`].
    pub fn from_bytes(name: impl Into<String>, bytes: &[u8]) -> Result<Source, ReadError> {
        let name = name.into();
        if bytes.len() > Source::MAX_BYTES {
            return Err(ReadError::too_large(name));
        }
        match Encoding::decode(bytes) {
            Ok((encoding, text)) => Ok(Source { encoding, ..Source::new(name, text) }),
            Err(cause) => Err(ReadError { name, cause: cause.into() }),
        }
    }

    /// Reads and decodes a file, or standard input if the path is `-`.
    ///
    /// # Errors
    /// If it is missing, a folder, too large or not text.
    pub fn read(path: impl AsRef<Path>) -> Result<Source, ReadError> {
        let path = path.as_ref();
        if path == Path::new("-") {
            return Source::read_from("<stdin>".into(), io::stdin());
        }
        let name = path.display().to_string();
        match path.metadata() {
            Ok(file) if file.is_dir() => Err(ReadError { name, cause: "it is a folder, not a file".into() }),
            Ok(file) if file.len() > Source::MAX_BYTES as u64 => Err(ReadError::too_large(name)),
            _ => match File::open(path) {
                Ok(file) => Source::read_from(name, file),
                Err(error) => Err(ReadError::from_io(name, &error)),
            },
        }
    }

    fn read_from(name: String, reader: impl Read) -> Result<Source, ReadError> {
        let mut bytes = Vec::new();
        match reader.take(Source::MAX_BYTES as u64 + 1).read_to_end(&mut bytes) {
            Ok(_) => Source::from_bytes(name, &bytes),
            Err(error) => Err(ReadError::from_io(name, &error)),
        }
    }

    /// What messages call it: the path, if it was read from a file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text to parse. Spans index this.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line of a byte offset, from 1.
    pub fn line_number(&self, offset: u32) -> usize {
        self.line_index(offset as usize) + 1
    }

    /// The line and the column of a byte offset, both from 1. Columns count characters.
    pub fn line_and_column(&self, offset: u32) -> (usize, usize) {
        let offset = self.text.floor_char_boundary(offset as usize);
        let line = self.line_index(offset);
        (line + 1, self.text[self.line(line).start as usize..offset].chars().count() + 1)
    }

    /// The warning to show if the file was read as Windows-1252.
    pub fn encoding_warning(&self, file: FileId) -> Option<Diagnostic> {
        let Encoding::Windows1252 { .. } = self.encoding else { return None };
        let (at, first) = self.text.char_indices().find(|(_, c)| !c.is_ascii())?;
        let warning = Diagnostic::warning("this file is not UTF-8, so it is read as Windows-1252")
            .with_code("encoding")
            .with_label(file, Span::from(at..at + first.len_utf8()), format!("read as `{first}`"))
            .with_help("save the file as UTF-8");
        Some(warning)
    }

    /// The bytes of the file with `fixes` applied, in its own encoding and line ends, every other byte as it was.
    ///
    /// A fix that overlaps an earlier one is left out. `None` if a fix has a character that the encoding lacks.
    pub fn with_fixes<'f>(&self, fixes: impl IntoIterator<Item = &'f Fix>) -> Option<Vec<u8>> {
        let saved = self.saved_text.as_deref().unwrap_or(&self.text);
        let line_end = match saved.find(['\r', '\n']).map(|at| &saved[at..]) {
            Some(rest) if rest.starts_with("\r\n") => "\r\n",
            Some(rest) if rest.starts_with('\r') => "\r",
            _ => "\n",
        };
        let mut fixes: Vec<&Fix> = fixes.into_iter().filter(|fix| fix.fits(&self.text)).collect();
        fixes.sort_by_key(|fix| fix.replacements.first().map(|first| first.span));

        let mut fixed = String::with_capacity(saved.len());
        let (mut done, mut rest) = (0, saved);
        for fix in fixes {
            if fix.replacements.first().is_some_and(|first| first.span.start < done) {
                continue;
            }
            for replacement in &fix.replacements {
                fixed.push_str(take_clean_bytes(&mut rest, (replacement.span.start - done) as usize));
                take_clean_bytes(&mut rest, replacement.span.len());
                fixed.push_str(&replacement.text.replace('\n', line_end));
                done = replacement.span.end;
            }
        }
        fixed.push_str(rest);
        self.encoding.encode(&fixed)
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let after_breaks = self.text.match_indices('\n').map(|(at, _)| at as u32 + 1);
            std::iter::once(0).chain(after_breaks).collect()
        })
    }

    pub(crate) fn line_index(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|&start| start as usize <= offset) - 1
    }

    /// A line, without its line break.
    pub(crate) fn line(&self, index: usize) -> Span {
        let starts = self.line_starts();
        Span::new(starts[index], starts.get(index + 1).map_or(self.text.len() as u32, |next| next - 1))
    }
}

/// Splits off the front of `saved` that is `count` bytes long once its line ends are clean.
fn take_clean_bytes<'s>(saved: &mut &'s str, count: usize) -> &'s str {
    let mut end = 0;
    for _ in 0..count {
        end += if saved.as_bytes()[end..].starts_with(b"\r\n") { 2 } else { 1 };
    }
    let (front, rest) = saved.split_at(end);
    *saved = rest;
    front
}

/// Why a file could not be read as text.
#[derive(Clone, Debug)]
pub struct ReadError {
    name: String,
    cause: Cow<'static, str>,
}

impl ReadError {
    fn too_large(name: String) -> ReadError {
        let cause = format!("it is larger than the limit of {} MiB", Source::MAX_BYTES >> 20);
        ReadError { name, cause: cause.into() }
    }

    fn from_io(name: String, error: &io::Error) -> ReadError {
        let cause = match error.kind() {
            io::ErrorKind::NotFound => "there is no such file".into(),
            io::ErrorKind::PermissionDenied => "permission is denied".into(),
            _ => error.to_string().into(),
        };
        ReadError { name, cause }
    }

    /// The reason alone, such as "there is no such file".
    pub fn cause(&self) -> &str {
        &self.cause
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot read `{}`: {}", self.name, self.cause)
    }
}

impl error::Error for ReadError {}

/// Names one of the files in a [`Sources`]. The default is the first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(u32);

impl FileId {
    /// Files count from 0 in the order in which they were added.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The files that diagnostics point into. Index it with a [`FileId`].
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<Source>,
}

impl Sources {
    /// No files yet.
    pub fn new() -> Sources {
        Sources::default()
    }

    /// Takes a file and gives its id.
    pub fn add(&mut self, source: Source) -> FileId {
        self.files.push(source);
        FileId(self.files.len() as u32 - 1)
    }

    /// The files, in the order in which they were added.
    pub fn iter(&self) -> impl Iterator<Item = (FileId, &Source)> {
        (0..).map(FileId).zip(&self.files)
    }
}

impl Index<FileId> for Sources {
    type Output = Source;

    fn index(&self, file: FileId) -> &Source {
        &self.files[file.index()]
    }
}
