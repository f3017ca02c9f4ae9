//! SMT-LIB terms in which equal subterms are one, and their text with `let`.

use rustc_hash::FxHashMap;

/// A term that would nest deeper gets a name, which bounds the recursion of printers and parsers.
const MAX_NESTING: usize = 32;

/// The position of a term; its arguments have smaller ones.
pub(super) type Term = usize;

#[derive(Default)]
pub(super) struct Terms {
    /// A function and its arguments, or a symbol or constant and none.
    nodes: Vec<(String, Vec<Term>)>,
    positions: FxHashMap<(String, Vec<Term>), Term>,
}

#[derive(Clone, Copy, Default)]
struct Layout {
    uses: usize,
    /// The opening parentheses and the depth of its text, with names for the named terms in it.
    size: usize,
    nesting: usize,
    /// The longest chain of named terms from here down.
    level: usize,
    name: Option<usize>,
}

impl Terms {
    pub(super) fn apply(&mut self, function: impl Into<String>, arguments: &[Term]) -> Term {
        let node = (function.into(), arguments.to_vec());
        *self.positions.entry(node).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            self.nodes.len() - 1
        })
    }

    pub(super) fn not(&mut self, term: Term) -> Term {
        match &self.nodes[term] {
            (function, arguments) if function == "not" && arguments.len() == 1 => arguments[0],
            _ => self.apply("not", &[term]),
        }
    }

    /// The conjunction of `operands`, or their disjunction.
    pub(super) fn join(&mut self, is_disjunction: bool, operands: &[Term]) -> Term {
        match operands {
            [only] => *only,
            _ => self.apply(if is_disjunction { "or" } else { "and" }, operands),
        }
    }

    /// The text of `root` on one line, linear in its distinct subterms.
    pub(super) fn text(&self, root: Term) -> String {
        let mut layouts = self.lay_out(root);
        let mut named: Vec<Term> = (0..=root).filter(|&at| layouts[at].name.is_some()).collect();
        named.sort_by_key(|&term| layouts[term].level);
        (1..).zip(&named).for_each(|(name, &term)| layouts[term].name = Some(name));
        let mut prefix = "t".to_owned();
        while self.nodes.iter().any(|(symbol, _)| is_numbered(symbol, &prefix)) {
            prefix.push('_');
        }
        let mut printer = Printer { terms: self, layouts: &layouts, prefix, text: String::new() };
        let levels = named.chunk_by(|&a, &b| layouts[a].level == layouts[b].level);
        for level in levels.clone() {
            for (position, &term) in level.iter().enumerate() {
                printer.text += if position == 0 { "(let ((" } else { " (" };
                printer.mention(term);
                printer.text.push(' ');
                printer.spell(term);
                printer.text.push(')');
            }
            printer.text += ") ";
        }
        printer.mention(root);
        printer.text + &")".repeat(levels.count())
    }

    fn lay_out(&self, root: Term) -> Vec<Layout> {
        let mut layouts = vec![Layout::default(); root + 1];
        layouts[root].uses = 1;
        for term in (0..=root).rev() {
            if layouts[term].uses > 0 {
                self.nodes[term].1.iter().for_each(|&argument| layouts[argument].uses += 1);
            }
        }
        for (term, (function, arguments)) in self.nodes[..=root].iter().enumerate() {
            let mut own = layouts[term];
            if own.uses == 0 || arguments.is_empty() {
                continue;
            }
            let inner = || arguments.iter().map(|&argument| layouts[argument]);
            own.size = 1 + function.matches('(').count() + inner().map(|l| l.size).sum::<usize>();
            own.nesting = 1 + inner().map(|layout| layout.nesting).max().unwrap_or(0);
            own.level = inner().map(|layout| layout.level).max().unwrap_or(0);
            // Saying a short term twice is no longer than naming it.
            let is_short = own.uses == 2 && own.size == 1 && arguments.len() <= 2;
            if (own.uses > 1 && !is_short) || own.nesting >= MAX_NESTING {
                own = Layout { level: own.level + 1, name: Some(0), ..Layout::default() };
            }
            layouts[term] = own;
        }
        layouts
    }
}

fn is_numbered(symbol: &str, prefix: &str) -> bool {
    let digits = symbol.trim_matches('|').strip_prefix(prefix);
    digits.is_some_and(|digits| digits.parse::<usize>().is_ok())
}

struct Printer<'a> {
    terms: &'a Terms,
    layouts: &'a [Layout],
    prefix: String,
    text: String,
}

impl Printer<'_> {
    fn mention(&mut self, term: Term) {
        match self.layouts[term].name {
            Some(name) => self.text.extend([&self.prefix, &name.to_string()].map(String::as_str)),
            None => self.spell(term),
        }
    }

    fn spell(&mut self, term: Term) {
        let (function, arguments) = &self.terms.nodes[term];
        if arguments.is_empty() {
            return self.text += function;
        }
        self.text.extend(["(", function]);
        for &argument in arguments {
            self.text.push(' ');
            self.mention(argument);
        }
        self.text.push(')');
    }
}
