//! Opening a script without stalling a client that waits for its first answer.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;

use craig_formats::{Input, ReadOptions, open_text};

use crate::{Error, Interpreter, Summary};

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

impl Interpreter {
    /// Runs the script at `path`, or standard input. It may be compressed, or in UTF-16.
    pub fn run_path(&mut self, path: Option<&Path>, out: impl Write) -> Result<Summary, Error> {
        let input = path.map_or(Input::Stdin, Input::Path);
        let (name, options) = (&input.name(), &ReadOptions::default());
        let failed = |error| Error::reading(name, error);
        let mut pipe: Box<dyn BufRead> = match path {
            Some(path) if path.is_file() => {
                return self.run(name, open_text(input, options)?, out);
            }
            Some(path) => Box::new(BufReader::new(File::open(path).map_err(failed)?)),
            None => Box::new(io::stdin().lock()),
        };
        // `open_text` waits for ten bytes, which a first command such as `(push 1)` does not have.
        let head = pipe.fill_buf().map_err(failed)?;
        if head.is_empty() {
            return Ok(Summary::default());
        }
        let text = head.strip_prefix(BYTE_ORDER_MARK).unwrap_or(head);
        if is_plain(text) {
            let mark = head.len() - text.len();
            pipe.consume(mark);
            return self.run(name, pipe, out);
        }
        let mut bytes = Vec::new();
        pipe.read_to_end(&mut bytes).map_err(failed)?;
        self.run(name, open_text(Input::Bytes { name, bytes: &bytes }, options)?, out)
    }
}

/// UTF-16 and archives have a byte that is not ASCII text early on; bzip2 may not.
fn is_plain(head: &[u8]) -> bool {
    let is_text = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    let starts_like_script = matches!(head, [b'(' | b';' | b'\n' | b'\r', 1..=255, ..]);
    starts_like_script || (head.iter().take(4).all(is_text) && !head.starts_with(b"BZh"))
}
