//! Source files as people save them, read into one clean form.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::ops::Index;
use std::path::Path;
use std::sync::OnceLock;
use std::{error, fmt};

use super::encoding::Encoding;
use super::{Basis, Fix, Span};
use crate::sorting::sort_by_key;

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
    /// The file with its own line ends, if they differ.
    saved: Option<Box<Source>>,
    encoding: Encoding,
    line_starts: OnceLock<Vec<u32>>,
}

impl Source {
    /// The size of the largest file that is read.
    pub const MAX_BYTES: usize = 1 << 28;

    /// A source from text in memory. Messages call it `name`.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        Source::decoded(name.into(), text.into(), Encoding::Utf8 { mark: false })
    }

    fn decoded(name: String, text: String, encoding: Encoding) -> Source {
        let saved = Source { name, text, saved: None, encoding, line_starts: OnceLock::new() };
        if !saved.text.contains('\r') {
            return saved;
        }
        let (name, text) = (saved.name.clone(), saved.text.replace("\r\n", "\n").replace('\r', "\n"));
        Source { name, text, saved: Some(Box::new(saved)), encoding, line_starts: OnceLock::new() }
    }

    /// The same file with the line ends that it was saved with, for a grammar that has `\r` in a token.
    ///
    /// ```
    /// # use parsergen_runtime::Source;
    /// assert_eq!(Source::new("rows", "a,b\r\n").with_saved_line_ends().text(), "a,b\r\n");
    /// ```
    #[must_use]
    pub fn with_saved_line_ends(mut self) -> Source {
        self.saved.take().map_or(self, |saved| *saved)
    }

    /// The form of the file that spans with this basis index.
    pub(crate) fn form(&self, basis: Basis) -> &Source {
        self.saved.as_deref().filter(|saved| Some(saved.text.len()) == basis.saved_length).unwrap_or(self)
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
            Ok((encoding, text)) => Ok(Source::decoded(name, text, encoding)),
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

    /// The first character that was read as Windows-1252.
    pub(crate) fn first_guessed_character(&self) -> Option<(usize, char)> {
        let Encoding::Windows1252 { .. } = self.encoding else { return None };
        self.text.char_indices().find(|(_, c)| !c.is_ascii())
    }

    /// The bytes of the file with `fixes` applied, in its own encoding and line ends, every other byte as it was.
    ///
    /// A fix that overlaps an earlier one is left out. `None` if a fix has a character that the encoding lacks.
    pub fn with_fixes<'f>(&self, fixes: impl IntoIterator<Item = &'f Fix>) -> Option<Vec<u8>> {
        let saved = &self.saved.as_deref().unwrap_or(self).text;
        let line_end = match saved.find(['\r', '\n']).map(|at| &saved[at..]) {
            Some(rest) if rest.starts_with("\r\n") => "\r\n",
            Some(rest) if rest.starts_with('\r') => "\r",
            _ => "\n",
        };
        // Where each `\r\n` is in the clean text.
        let pairs: Vec<usize> = saved.match_indices("\r\n").enumerate().map(|(before, (at, _))| at - before).collect();
        let range_in_saved = |fix: &Fix, span: Span| {
            let is_clean = self.form(fix.basis).saved.is_some();
            let offset = |offset: usize| offset + if is_clean { pairs.partition_point(|&at| at < offset) } else { 0 };
            offset(span.start as usize)..offset(span.end as usize)
        };
        let start = |fix: &Fix| fix.replacements.first().map(|first| range_in_saved(fix, first.span));
        let mut fixes: Vec<&Fix> = fixes.into_iter().filter(|fix| fix.fits(&self.form(fix.basis).text)).collect();
        sort_by_key(&mut fixes, |fix| start(fix).map(|range| (range.start, range.end)));

        let mut fixed = String::with_capacity(saved.len());
        let mut done = 0;
        for fix in fixes {
            if start(fix).is_some_and(|first| first.start < done) {
                continue;
            }
            for replacement in &fix.replacements {
                let range = range_in_saved(fix, replacement.span);
                fixed.push_str(&saved[done..range.start]);
                fixed.push_str(&replacement.text.replace("\r\n", "\n").replace('\n', line_end));
                done = range.end;
            }
        }
        fixed.push_str(&saved[done..]);
        self.encoding.encode(&fixed)
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let breaks = self.text.match_indices(['\n', '\r']).filter(|&(at, _)| !self.text[at..].starts_with("\r\n"));
            std::iter::once(0).chain(breaks.map(|(at, _)| at as u32 + 1)).collect()
        })
    }

    pub(crate) fn line_index(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|&start| start as usize <= offset) - 1
    }

    /// A line, without its line break.
    pub(crate) fn line(&self, index: usize) -> Span {
        let starts = self.line_starts();
        let line =
            &self.text[starts[index] as usize..starts.get(index + 1).map_or(self.text.len(), |&next| next as usize)];
        Span::new(starts[index], starts[index] + line.trim_end_matches(['\n', '\r']).len() as u32)
    }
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
