//! Formula text, by operator precedence with an explicit stack.

mod lexer;

use craig_logic::{Atom, Edge, QuantifyError, Var, Workspace};
use rustc_hash::FxHashMap;

pub(super) use self::lexer::is_blank;
use self::lexer::{Connective, Lexer, Token};
use super::require_depth;
use crate::error::{ReadError, ReadErrorKind, Result};
use crate::{Document, DocumentKind, Quantifier, ReadOptions};

/// The formulas of `text`: at least one, and exactly one unless there may be `several`.
pub(super) fn parse(
    text: &str,
    workspace: &mut Workspace,
    options: &ReadOptions,
    several: bool,
) -> Result<Document> {
    let mut parser = Parser {
        lexer: Lexer::new(text)?,
        workspace,
        options,
        gates_left: options.size_limit,
        steps: 0,
        stack: Vec::new(),
        bindings: FxHashMap::default(),
        shadowed: Vec::new(),
    };
    let mut roots = Vec::new();
    loop {
        roots.push(parser.formula()?);
        if !parser.lexer.accept(&Token::Semicolon)? || parser.lexer.token == Token::End {
            let expanded_gates = options.size_limit - parser.gates_left;
            return Ok(Document {
                expanded_gates,
                ..Document::of_formulas(DocumentKind::Text, roots)
            });
        }
        if !several {
            return Err(parser.lexer.expected("only one formula, and so nothing after `;`"));
        }
    }
}

/// Something that waits for the operand being read.
enum Frame<'a> {
    Not,
    Binary(Connective, Edge),
    /// `scope` is the length of `shadowed` to return to. Without a dot a quantifier is `tight`:
    /// it binds as a negation does.
    Quantifier {
        quantifier: Quantifier,
        vars: Vec<Var>,
        scope: usize,
        tight: bool,
        line: u64,
    },
    LetBody {
        scope: usize,
    },
    /// The last two are closed by a token, not by precedence.
    LetValue {
        name: &'a str,
        scope: usize,
    },
    Parenthesis {
        line: u64,
    },
}

impl Connective {
    fn strength(self) -> u8 {
        match self {
            Self::And => 5,
            Self::Xor => 4,
            Self::Or => 3,
            Self::Implies | Self::ImpliedBy => 2,
            Self::Iff => 1,
        }
    }
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    workspace: &'a mut Workspace,
    options: &'a ReadOptions,
    gates_left: usize,
    steps: usize,
    stack: Vec<Frame<'a>>,
    bindings: FxHashMap<&'a str, Edge>,
    /// What each binding replaced, so that the end of a scope can put it back.
    shadowed: Vec<(&'a str, Option<Edge>)>,
}

impl<'a> Parser<'a> {
    /// The conjunction of the lines up to a `;` or the end.
    fn formula(&mut self) -> Result<Edge> {
        let mut root = self.line()?;
        while !matches!(self.lexer.token, Token::Semicolon | Token::End) {
            if !self.lexer.starts_line {
                return Err(self.lexer.expected("an operator"));
            }
            let next = self.line()?;
            root = self.workspace.circuit.and_as_written(root, next);
        }
        Ok(root)
    }

    /// Reads for as long as the text continues the formula.
    fn line(&mut self) -> Result<Edge> {
        let mut value = self.operand()?;
        loop {
            if let Token::Binary(connective) = self.lexer.token {
                self.push_binary(connective, value)?;
                value = self.operand()?;
                continue;
            }
            value = self.reduce(value, 0)?;
            match self.stack.pop() {
                None => return Ok(value),
                Some(Frame::LetValue { name, scope }) => {
                    self.bind(name, Some(value));
                    self.after_binding(scope)?;
                    value = self.operand()?;
                }
                Some(Frame::Parenthesis { line }) => {
                    if !self.lexer.accept(&Token::Close)? {
                        let what = format!("an operator or the `)` for the `(` of line {line}");
                        return Err(self.lexer.expected(&what));
                    }
                }
                Some(_) => unreachable!("every other frame was reduced"),
            }
        }
    }

    fn push_binary(&mut self, connective: Connective, left: Edge) -> Result<()> {
        let strength = connective.strength();
        let mut left = self.reduce(left, strength + 1)?;
        if let Some(&Frame::Binary(before, _)) = self.stack.last()
            && before.strength() == strength
        {
            if before != connective {
                let cause = "`->` and `<-` next to each other need parentheses";
                return Err(ReadError::malformed(self.lexer.line, cause));
            }
            if connective != Connective::Implies {
                left = self.reduce(left, strength)?;
            }
        }
        self.stack.push(Frame::Binary(connective, left));
        self.lexer.advance()
    }

    /// Pushes a frame for each prefix, and returns the atom or constant after them.
    fn operand(&mut self) -> Result<Edge> {
        loop {
            self.steps += 1;
            self.options.interrupt.poll(self.steps)?;
            require_depth(self.stack.len(), self.lexer.line)?;
            let value = match self.lexer.token {
                Token::Name(name) => match self.bindings.get(name) {
                    Some(&value) => value,
                    None => self.workspace.atom(&Atom::from(name)),
                },
                Token::Atom(ref atom) => self.workspace.atom(atom),
                Token::Constant(value) => Edge::constant(value),
                _ => {
                    self.prefix()?;
                    continue;
                }
            };
            self.lexer.advance()?;
            return Ok(value);
        }
    }

    fn prefix(&mut self) -> Result<()> {
        match self.lexer.token {
            Token::Not => self.stack.push(Frame::Not),
            Token::Open => self.stack.push(Frame::Parenthesis { line: self.lexer.line }),
            Token::Quantifier(quantifier) => return self.quantifier(quantifier),
            Token::Let => {
                self.lexer.advance()?;
                return self.binding(self.shadowed.len());
            }
            _ => return Err(self.lexer.expected("a formula")),
        }
        self.lexer.advance()
    }

    fn binding(&mut self, scope: usize) -> Result<()> {
        let Token::Name(name) = self.lexer.token else {
            return Err(self.lexer.expected("a name to bind"));
        };
        self.lexer.advance()?;
        if !self.lexer.accept(&Token::Equals)? {
            return Err(self.lexer.expected("`=`"));
        }
        self.stack.push(Frame::LetValue { name, scope });
        Ok(())
    }

    fn after_binding(&mut self, scope: usize) -> Result<()> {
        if self.lexer.accept(&Token::Comma)? {
            return self.binding(scope);
        }
        if !self.lexer.accept(&Token::In)? {
            return Err(self.lexer.expected("an operator, `,` or `in`"));
        }
        // An outermost `let` lasts to the end of the text, so that a sequence can share terms.
        if self.stack.is_empty() {
            self.shadowed.clear();
        } else {
            self.stack.push(Frame::LetBody { scope });
        }
        Ok(())
    }

    fn quantifier(&mut self, quantifier: Quantifier) -> Result<()> {
        let (mut vars, scope, line) = (Vec::new(), self.shadowed.len(), self.lexer.line);
        self.lexer.advance()?;
        loop {
            let atom = match self.lexer.token {
                Token::Name(name) => {
                    self.bind(name, None);
                    Atom::from(name)
                }
                Token::Atom(ref atom) => atom.clone(),
                _ if vars.is_empty() => return Err(self.lexer.expected("an atom to quantify")),
                _ => break,
            };
            vars.push(self.workspace.vocabulary.intern(&atom));
            self.lexer.advance()?;
            self.lexer.accept(&Token::Comma)?;
        }
        let tight = !self.lexer.accept(&Token::Dot)?;
        if tight && !matches!(self.lexer.token, Token::Open | Token::Not | Token::Quantifier(_)) {
            return Err(self.lexer.expected("`.` after the quantified atoms"));
        }
        match self.stack.last_mut() {
            // One block leaves the order of elimination free.
            Some(Frame::Quantifier {
                quantifier: outer, vars: block, tight: outer_tight, ..
            }) if (*outer, *outer_tight) == (quantifier, tight) => {
                block.append(&mut vars);
            }
            _ => self.stack.push(Frame::Quantifier { quantifier, vars, scope, tight, line }),
        }
        Ok(())
    }

    /// Applies to `value` the frames that bind with at least the given `strength`.
    fn reduce(&mut self, mut value: Edge, strength: u8) -> Result<Edge> {
        let applies = |frame: &mut Frame| match frame {
            Frame::Not | Frame::Quantifier { tight: true, .. } => true,
            Frame::Binary(connective, _) => connective.strength() >= strength,
            Frame::Quantifier { .. } | Frame::LetBody { .. } => strength == 0,
            Frame::LetValue { .. } | Frame::Parenthesis { .. } => false,
        };
        while let Some(frame) = self.stack.pop_if(applies) {
            let circuit = &mut self.workspace.circuit;
            value = match frame {
                Frame::Not => !value,
                Frame::Binary(Connective::And, left) => circuit.and_as_written(left, value),
                Frame::Binary(Connective::Or, left) => circuit.or_as_written(left, value),
                Frame::Binary(Connective::Implies, left) => circuit.or_as_written(!left, value),
                Frame::Binary(Connective::ImpliedBy, left) => circuit.or_as_written(left, !value),
                Frame::Binary(Connective::Iff, left) => circuit.iff_as_written(left, value),
                Frame::Binary(Connective::Xor, left) => !circuit.iff_as_written(left, value),
                Frame::Quantifier { quantifier, vars, scope, line, .. } => {
                    self.end_scope(scope);
                    let dual = quantifier == Quantifier::Forall;
                    self.exists(value ^ dual, &vars).map_err(|error| error.at(line))? ^ dual
                }
                Frame::LetBody { scope } => {
                    self.end_scope(scope);
                    value
                }
                Frame::LetValue { .. } | Frame::Parenthesis { .. } => unreachable!("not popped"),
            };
        }
        Ok(value)
    }

    fn exists(&mut self, body: Edge, vars: &[Var]) -> Result<Edge> {
        let ReadOptions { size_limit, interrupt, .. } = self.options;
        let circuit = &mut self.workspace.circuit;
        let before = circuit.node_count();
        interrupt.check()?;
        let result = circuit.exists(body, vars, self.gates_left, interrupt);
        self.gates_left = self.gates_left.saturating_sub(circuit.node_count() - before);
        result.map_err(|error| match error {
            QuantifyError::Interrupted(interrupted) => interrupted.into(),
            QuantifyError::SizeLimit => {
                let cause = format!("expanding the quantifier takes over {size_limit} gates");
                ReadError::new(ReadErrorKind::SizeLimit, cause)
            }
        })
    }

    /// Lets `name` stand for `value`, or for its own atom.
    fn bind(&mut self, name: &'a str, value: Option<Edge>) {
        let before = self.set(name, value);
        self.shadowed.push((name, before));
    }

    fn end_scope(&mut self, scope: usize) {
        for (name, before) in self.shadowed.split_off(scope).into_iter().rev() {
            self.set(name, before);
        }
    }

    fn set(&mut self, name: &'a str, value: Option<Edge>) -> Option<Edge> {
        match value {
            Some(value) => self.bindings.insert(name, value),
            None => self.bindings.remove(name),
        }
    }
}
