//! DIMACS CNF, GCNF and QDIMACS, as a stream.
//!
//! A file with XOR clauses gives `xor_parts` and no parts, which the caller makes of them.

mod groups;
mod header;
mod labels;
mod projection;
mod scanner;

use craig_logic::{Cnf, Label, Lit, Part, Var, Vocabulary};
use rustc_hash::FxHashSet;

use self::groups::Groups;
use self::header::Header;
use self::projection::Projection;
use self::scanner::Scanner;
use super::Context;
use crate::error::{ReadError, Result};
use crate::input::{Stream, decode_leniently};
use crate::{Document, DocumentKind, Quantifier, XorCnf};

pub(super) const MAX_VAR: u32 = i32::MAX as u32;

/// Weighted CNF has had no header since 2022, and only its hard clauses give it away for certain.
pub(super) const WEIGHTED: &str =
    "this looks like weighted CNF (MaxSAT), which craig does not read; remove the weights and `h`";

const DEPENDENCIES: &str = "this is DQDIMACS, whose `d` lines craig does not read; it reads the \
                            `a` and `e` lines of QDIMACS";

/// Empty groups cost memory that no content pays for, so the groups may outnumber the clauses
/// by this much only.
const SPARE_GROUPS: u32 = 100_000;

pub(super) fn read(
    stream: Stream,
    vocabulary: &mut Vocabulary,
    context: &mut Context,
) -> Result<Document> {
    read_with_comments(stream, vocabulary, context, None)
}

/// Also collects the comments before the header, with their lines.
pub(super) fn read_with_comments(
    stream: Stream,
    vocabulary: &mut Vocabulary,
    context: &mut Context,
    comments: Option<&mut Vec<(u64, String)>>,
) -> Result<Document> {
    let mut reader = Reader {
        scanner: Scanner::new(stream),
        vocabulary,
        comments,
        header: None,
        late_header: None,
        empty_clause: None,
        prefix: Vec::new(),
        quantified: FxHashSet::default(),
        projection: Projection::default(),
        labels: Vec::new(),
        xor_lines: Vec::new(),
        groups: Groups::default(),
        grouped: false,
        labelled: false,
        cut_in_token: false,
        clause: Vec::new(),
        clause_count: 0,
        literal_count: 0,
        largest_var: 0,
    };
    let outcome = reader.read_all();
    reader.scanner.finish()?;
    outcome?;
    reader.finish(context)
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    vocabulary: &'a mut Vocabulary,
    comments: Option<&'a mut Vec<(u64, String)>>,
    header: Option<Header>,
    /// The line of a header that is repeated among the clauses.
    late_header: Option<u64>,
    /// The line of the last clause that is empty.
    empty_clause: Option<u64>,
    prefix: Vec<(Quantifier, Vec<Var>)>,
    quantified: FxHashSet<Var>,
    projection: Projection,
    labels: Vec<(u32, Label)>,
    /// The positions of the XOR clauses among all clauses of the file, the open one included.
    xor_lines: Vec<u32>,
    groups: Groups,
    /// Whether every clause needs a group, and whether the open clause has one.
    grouped: bool,
    labelled: bool,
    /// Whether the file ended within a sign, a group or a quantifier block.
    cut_in_token: bool,
    clause: Vec<Lit>,
    clause_count: u32,
    literal_count: usize,
    largest_var: u32,
}

impl Reader<'_> {
    fn read_all(&mut self) -> Result<()> {
        loop {
            let mut line = self.scanner.line;
            while let Some((number, negative)) = self.scanner.plain_literal() {
                self.literal(number, negative, line)?;
                line = self.scanner.line;
            }
            if self.grouped
                && !self.in_clause()
                && let Some(group) = self.scanner.plain_label()
            {
                self.groups.select(group);
                self.labelled = true;
                continue;
            }
            self.scanner.skip_space();
            let Some(byte) = self.scanner.peek() else { return Ok(()) };
            let untouched = self.clause_count == 0 && !self.in_clause();
            match byte.to_ascii_lowercase() {
                b'{' => self.label(untouched)?,
                b'-' if self.scanner.ahead().len() == 1 => {
                    self.scanner.skip(1);
                    self.cut_in_token = true;
                }
                b'0'..=b'9' | b'-' | b'+' => {
                    let signed = usize::from(!byte.is_ascii_digit());
                    let may_be_weight = signed == 0 && self.header.is_none() && !self.in_clause();
                    if may_be_weight && is_huge(self.scanner.word()) {
                        return Err(self.scanner.malformed(WEIGHTED));
                    }
                    let number = self.scanner.number(signed, MAX_VAR, "a literal")?;
                    if number == 0 && signed == 1 {
                        return Err(self.scanner.malformed("0 ends a clause and takes no sign"));
                    }
                    self.literal(number, byte == b'-', self.scanner.line)?;
                    self.scanner.skip_space();
                }
                b'c' | b'#' => self.comment()?,
                b'%' => self.percent(untouched && self.header.is_none())?,
                b'p' if untouched && self.header.is_none() && self.prefix.is_empty() => {
                    let header = Header::read(&mut self.scanner)?;
                    self.grouped = header.groups.is_some();
                    self.header = Some(header);
                }
                b'p' if self.scanner.word().len() == 1 => self.repeated_header(untouched)?,
                b'e' | b'a' if untouched && !self.grouped && self.scanner.word().len() == 1 => {
                    let exists = byte.eq_ignore_ascii_case(&b'e');
                    self.block(if exists { Quantifier::Exists } else { Quantifier::Forall })?;
                }
                b'x' if self.clause.is_empty() && !self.in_xor_clause() => {
                    if self.scanner.word().get(1).is_some_and(|b| !b"+-0123456789".contains(b)) {
                        return Err(self.scanner.expected("a literal"));
                    }
                    self.scanner.skip(1);
                    self.xor_lines.push(self.clause_count);
                }
                b'd' if untouched && self.scanner.word().len() == 1 => {
                    return Err(self.scanner.malformed(DEPENDENCIES));
                }
                b'h' if !self.in_clause() && self.scanner.word().len() == 1 => {
                    return Err(self.scanner.malformed(WEIGHTED));
                }
                _ => return Err(self.scanner.expected("a literal")),
            }
        }
    }

    /// Tools that add `c ind` lines to a file often write its header again.
    fn repeated_header(&mut self, untouched: bool) -> Result<()> {
        let Some(first) = self.header.filter(|_| !self.in_clause()) else {
            return Err(self.scanner.malformed("the header must come before all clauses"));
        };
        let second = Header::read(&mut self.scanner)?;
        if (Header { line: first.line, ..second }) != first {
            let cause = format!("this header differs from that of line {}", first.line);
            return Err(self.scanner.malformed(cause));
        }
        self.late_header = (!untouched).then_some(second.line);
        Ok(())
    }

    fn in_clause(&self) -> bool {
        self.labelled || !self.clause.is_empty() || self.in_xor_clause()
    }

    fn in_xor_clause(&self) -> bool {
        self.xor_lines.last() == Some(&self.clause_count)
    }

    #[inline]
    fn literal(&mut self, number: u32, negative: bool, line: u64) -> Result<()> {
        if number == 0 {
            return self.end_clause(line);
        }
        self.largest_var = self.largest_var.max(number);
        self.clause.push(self.vocabulary.intern_number(number).lit(!negative));
        Ok(())
    }

    #[inline]
    fn end_clause(&mut self, line: u64) -> Result<()> {
        if self.grouped && !self.labelled {
            return Err(ReadError::malformed(line, "the clause has no group, such as `{1}`"));
        }
        self.literal_count += self.clause.len();
        if self.literal_count > Cnf::MAX_LITERALS || self.clause_count == u32::MAX {
            return Err(ReadError::malformed(line, "a file holds under 2^32 clauses and literals"));
        }
        if self.clause.is_empty() {
            self.empty_clause = Some(line);
        }
        self.groups.current.push(&self.clause);
        self.clause.clear();
        self.clause_count += 1;
        self.labelled = false;
        Ok(())
    }

    fn label(&mut self, untouched: bool) -> Result<()> {
        self.grouped |= untouched && self.header.is_none() && self.prefix.is_empty();
        if !self.grouped {
            return Err(self.scanner.malformed("groups such as `{1}` need the header `p gcnf`"));
        }
        if self.in_clause() {
            return Err(self.scanner.malformed("the clause before this group has no closing 0"));
        }
        self.scanner.skip(1);
        self.scanner.skip_blanks();
        if self.scanner.peek().is_some() {
            self.groups.select(self.scanner.number(0, u32::MAX, "the number of a group")?);
            self.scanner.skip_blanks();
        }
        match self.scanner.peek() {
            Some(b'}') => self.scanner.skip(1),
            Some(_) => return Err(self.scanner.expected("`}`")),
            None => self.cut_in_token = true,
        }
        self.scanner.skip_blanks();
        self.labelled = true;
        Ok(())
    }

    fn comment(&mut self) -> Result<()> {
        let collected = self.comments.as_mut().filter(|_| self.header.is_none());
        // Bytes outside ASCII can only be spaces here, as in every other line.
        let words = self.scanner.ahead().split(|byte| !byte.is_ascii_graphic());
        let second = words.filter(|word| !word.is_empty()).nth(1).unwrap_or_default();
        if collected.is_none() && !Projection::may_start(second) && !labels::may_start(second) {
            self.scanner.rest_of_line(|_| {});
            return Ok(());
        }
        let mut bytes = Vec::new();
        self.scanner.rest_of_line(|piece| bytes.extend(piece));
        let comment = decode_leniently(&bytes);
        let spaced = comment.replace('\u{a0}', " ");
        self.projection.note(&spaced).map_err(|cause| self.scanner.malformed(cause))?;
        self.labels.extend(labels::parse(&comment));
        if let Some(comments) = collected {
            comments.push((self.scanner.line, comment));
        }
        Ok(())
    }

    /// A comment, or if it stands alone the trailer of SATLIB, which a stray 0 may follow.
    fn percent(&mut self, at_start: bool) -> Result<()> {
        self.scanner.skip(1);
        self.scanner.skip_blanks();
        if at_start || !self.scanner.at_line_end() {
            return self.comment();
        }
        loop {
            self.scanner.skip_space();
            match self.scanner.word() {
                [] => return Ok(()),
                b"0" | [b'%'] => self.scanner.skip(1),
                [b'c' | b'C' | b'#' | b'%', ..] => self.comment()?,
                _ => return Err(self.scanner.expected("nothing after the trailer `%`")),
            }
        }
    }

    fn block(&mut self, quantifier: Quantifier) -> Result<()> {
        if let [_, b'\n' | b'\r', ..] = self.scanner.ahead() {
            return Err(self.scanner.expected("a literal"));
        }
        self.scanner.skip(1);
        loop {
            self.scanner.skip_space();
            if self.scanner.peek().is_none() {
                self.cut_in_token = true;
                return Ok(());
            }
            let number = self.scanner.number(0, MAX_VAR, "a variable to quantify")?;
            if number == 0 {
                return Ok(());
            }
            self.largest_var = self.largest_var.max(number);
            let var = self.vocabulary.intern_number(number);
            if !self.quantified.insert(var) {
                let cause = format!("variable {number} is quantified twice");
                return Err(self.scanner.malformed(cause));
            }
            match self.prefix.last_mut() {
                Some((last, vars)) if *last == quantifier => vars.push(var),
                _ => self.prefix.push((quantifier, vec![var])),
            }
        }
    }

    fn check_complete(&mut self, context: &mut Context) -> Result<()> {
        let line = self.scanner.last_line();
        let declared = self.header.map(|header| header.clauses);
        if self.in_clause() || self.cut_in_token {
            context.truncation(line, "the file ends before the closing 0 of its last line")?;
            // A piece of a clause says more than the clause. So it is kept only if all that can
            // be missing is the 0: its line is whole, and it is the last one declared.
            let is_whole = line < self.scanner.line && !self.cut_in_token;
            if is_whole && declared.and_then(|n| n.checked_sub(1)) == Some(self.clause_count) {
                self.end_clause(line)?;
            } else {
                context.warn(Some(line), "the unfinished clause is left out");
            }
        }
        match declared {
            Some(declared) if declared > self.clause_count => {
                let found = self.clause_count;
                let sign = format!(
                    "the header declares {declared} clauses, but the file ends after {found}"
                );
                context.truncation(line, &sign)
            }
            _ => Ok(()),
        }
    }

    /// Whether each line could be a weight and then a clause. The weight 0 reads as an empty clause.
    fn may_have_weights(&self) -> bool {
        let mut clauses = self.groups.current.iter();
        while let Some(clause) = clauses.next() {
            match clause {
                [weight, _, ..] if weight.is_positive() => {}
                [] if clauses.next().is_some_and(|clause| !clause.is_empty()) => {}
                _ => return false,
            }
        }
        !self.grouped
            && self.prefix.is_empty()
            && self.xor_lines.is_empty()
            && self.clause_count > 0
    }

    /// Refuses a file that does not fit its header in a way that suggests another meaning.
    fn refuse_misreading(&self) -> Result<()> {
        if self.header.is_none_or(|header| header.vars < self.largest_var)
            && self.may_have_weights()
        {
            let cause = format!(
                "every clause starts with a positive number, so this may be weighted CNF (MaxSAT), \
                 which craig does not read; remove the weights, or if there are none give the \
                 header `p cnf {} {}`",
                self.largest_var, self.clause_count
            );
            return Err(ReadError::malformed(self.header.map_or(1, |header| header.line), cause));
        }
        let (line, doubt) = match (self.late_header, self.empty_clause) {
            (Some(line), _) => (line, "a second file seems to start here"),
            (_, Some(line)) => (line, "the empty clause here may be a stray 0"),
            _ => return Ok(()),
        };
        match self.header {
            Some(Header { clauses, .. }) if clauses < self.clause_count => {
                let found = self.clause_count;
                let cause = format!(
                    "the header declares {clauses} clauses, but there are {found}: {doubt}"
                );
                Err(ReadError::malformed(line, cause))
            }
            _ => Ok(()),
        }
    }

    fn finish(mut self, context: &mut Context) -> Result<Document> {
        self.check_complete(context)?;
        let found = Header {
            line: self.scanner.last_line(),
            vars: self.largest_var,
            clauses: self.clause_count,
            groups: Some(self.groups.largest),
        };
        self.refuse_misreading()?;
        match self.header {
            Some(header) => header.warn_if_exceeded(found, context),
            None => context.warn(Some(1), "there is no `p` header, so a cut would go unnoticed"),
        }
        let header = self.header.unwrap_or(found);
        let count = header.groups.unwrap_or(0).max(self.groups.largest).max(1);
        if count.saturating_sub(found.clauses) > SPARE_GROUPS {
            let cause = format!(
                "{count} groups for {} clauses: at most {SPARE_GROUPS} more groups than clauses",
                found.clauses
            );
            return Err(ReadError::malformed(header.line, cause));
        }
        let kind = match (self.grouped, self.prefix.is_empty()) {
            (true, _) => DocumentKind::Gcnf,
            (false, true) => DocumentKind::Cnf,
            (false, false) => DocumentKind::Qdimacs,
        };
        let declared_vars = header.vars.max(found.vars);
        self.labels.retain(|&(number, _)| number <= declared_vars);
        if !self.labels.is_empty() {
            self.vocabulary.labels_mut().extend(self.labels);
        }
        let (groups, file_positions) = self.groups.finish(count);
        let mut document = Document {
            declared_vars,
            known_vars: declared_vars,
            prefix: self.prefix,
            shown: self.projection.shown,
            independent: self.projection.independent,
            ..Document::new(kind, Vec::new())
        };
        if self.xor_lines.is_empty() {
            document.parts = groups.into_iter().map(Part::Clauses).collect();
            document.file_positions = file_positions;
        } else {
            let in_file =
                |at| file_positions.as_ref().map_or(at, |positions| positions[at as usize]);
            let mut flags = (0..).map(|at| self.xor_lines.binary_search(&in_file(at)).is_ok());
            let part =
                |lines: Cnf| XorCnf { is_xor: flags.by_ref().take(lines.len()).collect(), lines };
            document.xor_parts = groups.into_iter().map(part).collect();
        }
        Ok(document)
    }
}

/// Whether `word` is a number that no variable can have.
fn is_huge(word: &[u8]) -> bool {
    word.iter().all(u8::is_ascii_digit) && super::parse_count(word).is_none_or(|n| n > MAX_VAR)
}
