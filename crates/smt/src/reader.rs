//! From bytes to commands. It never waits for a byte beyond a command's closing parenthesis.

use std::io::{self, BufRead};

use crate::expr::{Command, Kind, Node};
use crate::fault::{Fault, Result};

/// Keeps positions within 32 bits.
const MAX_COMMAND_BYTES: usize = 1 << 30;

pub(crate) struct Reader<R> {
    input: R,
    line: u32,
    after_return: bool,
    /// A terminal would wait again if it were asked after the end.
    ended: bool,
    /// Whether stray text has been reported since the last command.
    astray: bool,
    /// Whether more than a stray parenthesis has been skipped since that was last asked.
    has_lost_text: bool,
    token: Vec<u8>,
}

impl<R: BufRead> Reader<R> {
    pub(crate) fn new(input: R) -> Self {
        Self {
            input,
            line: 1,
            after_return: false,
            ended: false,
            astray: false,
            has_lost_text: false,
            token: Vec::new(),
        }
    }

    /// The next command, or what is wrong with it; `None` at the end.
    pub(crate) fn next_command(&mut self) -> io::Result<Option<Result<Command>>> {
        while let Some(first) = self.skip_blanks()? {
            if first == b'(' {
                self.astray = false;
                let command = self.command()?;
                self.has_lost_text |= command.is_err();
                return Ok(Some(command));
            }
            let mut stray = Command::default();
            let fault = if first == b')' {
                self.take()?;
                Fault::new(self.line, "this `)` closes nothing")
            } else {
                self.has_lost_text = true;
                let atom = self.atom(first, &mut stray)?;
                atom.err().unwrap_or_else(|| stray.root().expected("a command in parentheses"))
            };
            if !std::mem::replace(&mut self.astray, true) {
                return Ok(Some(Err(fault)));
            }
        }
        Ok(None)
    }

    /// Whether text that forms no whole command has been skipped since the last call.
    pub(crate) fn take_lost_text(&mut self) -> bool {
        std::mem::take(&mut self.has_lost_text)
    }

    fn command(&mut self) -> io::Result<Result<Command>> {
        let (mut command, mut open, first_line) = (Command::default(), Vec::new(), self.line);
        while let Some(first) = self.skip_blanks()? {
            self.require_room(command.text.len())?;
            if first != b')' && !command.text.is_empty() && !command.text.ends_with('(') {
                command.text.push(' ');
            }
            if first == b'(' {
                self.take()?;
                let span = [command.text.len() as u32; 2];
                open.push(command.nodes.len());
                command.nodes.push(Node { kind: Kind::List, line: self.line, span, next: 0 });
                command.text.push('(');
            } else if let Some(list) = open.pop_if(|_| first == b')') {
                self.take()?;
                command.text.push(')');
                command.nodes[list].span[1] = command.text.len() as u32;
                command.nodes[list].next = command.nodes.len() as u32;
                if open.is_empty() {
                    return Ok(Ok(command));
                }
            } else if let Err(fault) = self.atom(first, &mut command)? {
                return Ok(Err(fault));
            }
        }
        Ok(Err(Fault::new(first_line, "the script ends before this command is closed")))
    }

    /// Appends the token that begins with `first`. Only the end of the script makes it fail.
    fn atom(&mut self, first: u8, command: &mut Command) -> io::Result<Result> {
        let (kind, line) = (kind_of(first), self.line);
        self.token.clear();
        self.keep()?;
        let is_closed = match kind {
            Kind::Quoted => self.keep_through(b'|')?,
            Kind::String => self.keep_string()?,
            _ => {
                while self.peek()?.is_some_and(|byte| !ends_word(byte)) {
                    self.keep()?;
                }
                true
            }
        };
        if !is_closed {
            let cause = format!("the script ends before this {} is closed", char::from(first));
            return Ok(Err(Fault::new(line, cause)));
        }
        let start = command.text.len() as u32;
        match str::from_utf8(&self.token) {
            Ok(text) => command.text += text,
            // As Latin-1, different bytes stay different names.
            Err(_) => command.text.extend(self.token.iter().map(|&byte| char::from(byte))),
        }
        let (span, next) = ([start, command.text.len() as u32], command.nodes.len() as u32 + 1);
        command.nodes.push(Node { kind, line, span, next });
        Ok(Ok(()))
    }

    /// Two quotes in a row stand for one.
    fn keep_string(&mut self) -> io::Result<bool> {
        while self.keep_through(b'"')? {
            if self.peek()? != Some(b'"') {
                return Ok(true);
            }
            self.keep()?;
        }
        Ok(false)
    }

    fn keep_through(&mut self, last: u8) -> io::Result<bool> {
        while let Some(byte) = self.keep()? {
            if byte == last {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn keep(&mut self) -> io::Result<Option<u8>> {
        self.require_room(self.token.len())?;
        let byte = self.take()?;
        self.token.extend(byte);
        Ok(byte)
    }

    fn require_room(&self, used: usize) -> io::Result<()> {
        if used < MAX_COMMAND_BYTES {
            return Ok(());
        }
        Err(io::Error::other(format!("the command at line {} is longer than 1 GiB", self.line)))
    }

    /// Passes spaces and comments, and gives the byte after them without taking it.
    fn skip_blanks(&mut self) -> io::Result<Option<u8>> {
        loop {
            match self.peek()? {
                Some(b';') => while self.take()?.is_some_and(|byte| byte != b'\n') {},
                Some(byte) if is_blank(byte) => _ = self.take()?,
                other => return Ok(other),
            }
        }
    }

    /// Gives each of CR, LF and CRLF as one LF.
    fn take(&mut self) -> io::Result<Option<u8>> {
        let Some(byte) = self.peek()? else { return Ok(None) };
        self.input.consume(1);
        self.after_return = byte == b'\r';
        if matches!(byte, b'\r' | b'\n') {
            self.line = self.line.saturating_add(1);
            return Ok(Some(b'\n'));
        }
        Ok(Some(byte))
    }

    fn peek(&mut self) -> io::Result<Option<u8>> {
        while !self.ended {
            match self.input.fill_buf() {
                Ok([]) => self.ended = true,
                Ok([b'\n', ..]) if self.after_return => {
                    self.input.consume(1);
                    self.after_return = false;
                }
                Ok(&[byte, ..]) => return Ok(Some(byte)),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(None)
    }
}

fn kind_of(first: u8) -> Kind {
    match first {
        b'|' => Kind::Quoted,
        b'"' => Kind::String,
        b':' => Kind::Keyword,
        b'0'..=b'9' | b'#' => Kind::Number,
        _ => Kind::Word,
    }
}

/// Old DOS tools end a file with Ctrl-Z.
fn is_blank(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte == 0x1a
}

fn ends_word(byte: u8) -> bool {
    is_blank(byte) || matches!(byte, b'(' | b')' | b'|' | b'"' | b';')
}
