//! The ways to spell a request for interpolants. Each gives a tree with its nodes in post-order.

use craig::Options;
use craig_words::Term;
use craig_words::incremental::{Naming, Solver};
use rustc_hash::FxHashMap;

use crate::assertions::{Assertions, Partition};
use crate::expr::{Expr, Kind};
use crate::fault::Result;
use crate::pattern::Pattern;
use crate::symbols::Symbols;
use crate::term::{self, is_application};
use crate::{Dialect, Settings};

pub(crate) struct Request<'s> {
    symbols: &'s mut Symbols,
    assertions: &'s Assertions,
    /// What a name means that both a group and an assertion have.
    prefers_groups: bool,
    /// Whether the name of one of Theta's markers is a group even if it has no assertion.
    has_empty_groups: bool,
    options: &'s Options,
    parents: Vec<Option<usize>>,
    node_of_member: Vec<Option<usize>>,
    /// The members by term, from the first term that is spelled out on.
    by_term: Option<FxHashMap<&'s Term, Vec<usize>>>,
}

impl<'s> Request<'s> {
    pub(crate) fn new(
        symbols: &'s mut Symbols,
        assertions: &'s Assertions,
        Settings { dialect, options, .. }: &'s Settings,
        is_plural: bool,
    ) -> Self {
        let has_empty_groups = *dialect == Dialect::MathSat;
        let prefers_groups = has_empty_groups || (*dialect == Dialect::Auto && !is_plural);
        let node_of_member = vec![None; assertions.members().len()];
        let (parents, by_term) = (Vec::new(), None);
        Self {
            symbols,
            assertions,
            prefers_groups,
            has_empty_groups,
            options,
            parents,
            node_of_member,
            by_term,
        }
    }

    /// `(get-interpolant (A ...))`, as MathSAT and Bitwuzla have it.
    pub(crate) fn single(mut self, command: Expr) -> Result<Partition> {
        let [_, a] = command.shaped("(get-interpolant (NAME ...))")?;
        if self.is_list(a) {
            return self.increments([a].into_iter());
        }
        let members = self.conjunction(a)?;
        self.add_node(a, &members, &[])?;
        self.add_node(a, &[], &[0])?;
        Ok(self.finish())
    }

    /// `(get-interpolants ...)`. SMTInterpol's tree ends with its root, which is never a list.
    pub(crate) fn many(self, command: Expr) -> Result<Partition> {
        let arguments = command.items().skip(1);
        if arguments.clone().next().is_none() {
            self.each_assertion(command)
        } else if arguments.clone().all(|item| self.is_list(item)) {
            self.increments(arguments)
        } else {
            self.tree(command)
        }
    }

    /// iZ3's `(get-interpolant A B ...)`, and its trees.
    pub(crate) fn pattern(mut self, pattern: &Pattern) -> Result<Partition> {
        for (node, conjuncts) in pattern.conjuncts.iter().enumerate() {
            for &conjunct in conjuncts {
                let members = self.conjunction(conjunct)?;
                self.place(conjunct, &members, node)?;
            }
        }
        self.parents.clone_from(&pattern.parents);
        Ok(self.finish())
    }

    /// Princess's sequence, in which each assertion is a part.
    fn each_assertion(mut self, command: Expr) -> Result<Partition> {
        let mut previous = None;
        for member in 0..self.assertions.asserted().len() {
            previous = Some(self.add_node(command, &[member], previous.as_slice())?);
        }
        if self.parents.len() < 2 {
            return Err(command.fault("(get-interpolants) needs two or more assertions"));
        }
        Ok(self.finish())
    }

    fn is_list(&self, expr: Expr) -> bool {
        expr.kind() == Kind::List && !is_application(expr, self.symbols)
    }

    /// Bitwuzla's sequence: each list joins A in turn, and B is all the rest.
    fn increments<'a>(mut self, lists: impl Iterator<Item = Expr<'a>>) -> Result<Partition> {
        let mut previous = None;
        for list in lists {
            let members = list
                .items()
                .map(|item| self.find(item, false).or_else(|_| self.find(item, true)))
                .collect::<Result<Vec<_>>>()?;
            previous = Some(self.add_node(list, &members.concat(), previous.as_slice())?);
        }
        self.link(previous.as_slice());
        Ok(self.finish())
    }

    /// Each node is the parent of the node before it and of the lists between the two; without
    /// lists that is a sequence.
    fn tree(mut self, command: Expr) -> Result<Partition> {
        let mut arguments = command.items();
        arguments.next();
        // For each open list: itself, what is left of it, and the roots that await a parent.
        let mut open = vec![(command, arguments, Vec::new())];
        while let Some((list, items, roots)) = open.last_mut() {
            match items.next() {
                Some(item) if self.is_list(item) => {
                    open.push((item, item.items(), Vec::new()));
                }
                Some(item) => {
                    let members = self.conjunction(item)?;
                    *roots = vec![self.add_node(item, &members, roots)?];
                }
                None => {
                    let &[root] = roots.as_slice() else {
                        return Err(list.fault(format!("{list} must end with a tree's root")));
                    };
                    open.pop();
                    open.last_mut().into_iter().for_each(|(_, _, roots)| roots.push(root));
                }
            }
        }
        if self.parents.len() < 2 {
            return Err(command.fault("get-interpolants needs two or more parts"));
        }
        Ok(self.finish())
    }

    /// The members of `(and A B ...)`, or else of `part` as one term.
    fn conjunction(&mut self, part: Expr) -> Result<Vec<usize>> {
        let mut find = |by_gates| {
            let each = part.conjuncts().into_iter().map(|item| self.find(item, by_gates));
            match each.collect::<Result<Vec<_>>>() {
                Ok(members) => Ok(members.concat()),
                Err(fault) => self.find(part, by_gates).map_err(|_| fault),
            }
        };
        find(false).or_else(|_| find(true))
    }

    /// The members that a group, a name or a term stands for. If a term is found `by_gates`, it may be
    /// written differently, but comparing costs its circuit and those of all members.
    fn find(&mut self, item: Expr, by_gates: bool) -> Result<Vec<usize>> {
        let labelled = item.as_label().and_then(|label| {
            let (group, named) = (self.assertions.group(label), self.assertions.named(label));
            if self.prefers_groups { group.or(named) } else { named.or(group) }
        });
        if let Some(members) = labelled {
            return Ok(members.to_vec());
        } else if self.has_empty_groups
            && item.as_label().is_some_and(|label| label.contains("marker"))
            && self.symbols.fresh(item).is_ok()
        {
            return Ok(Vec::new());
        }
        let unknown = || item.fault(format!("{item} is neither an assertion nor a group"));
        let mark = self.symbols.mark();
        let built = term::build(self.symbols, item);
        self.symbols.restore(mark);
        let term = built.and_then(|built| built.boolean(item)).map_err(|_| unknown())?.term;
        let members = self.assertions.members();
        let by_term = self.by_term.get_or_insert_with(|| {
            let mut by_term: FxHashMap<_, Vec<usize>> = FxHashMap::default();
            for (at, member) in members.iter().enumerate() {
                by_term.entry(&member.term).or_default().push(at);
            }
            by_term
        });
        let mut equal = by_term.get(&term).cloned().unwrap_or_default();
        if by_gates && equal.is_empty() {
            let mut scratch = Solver::new(Naming::Numbers, self.options);
            let wanted = scratch.formula(&term).map_err(|_| unknown())?;
            equal.extend(
                (0..members.len())
                    .filter(|&at| scratch.formula(&members[at].term).is_ok_and(|f| f == wanted)),
            );
        }
        // Of equal assertions, take one that nothing else has asked or could ask for.
        let best = equal
            .into_iter()
            .min_by_key(|&at| (self.node_of_member[at].is_some(), members[at].has_label()));
        best.map(|at| vec![at]).ok_or_else(unknown)
    }

    fn add_node(&mut self, source: Expr, members: &[usize], children: &[usize]) -> Result<usize> {
        let node = self.link(children);
        self.place(source, members, node).map(|()| node)
    }

    fn place(&mut self, source: Expr, members: &[usize], node: usize) -> Result {
        for &member in members {
            if self.node_of_member[member].replace(node).is_some_and(|other| other != node) {
                return Err(source.fault(format!("{source} repeats an assertion of another part")));
            }
        }
        Ok(())
    }

    fn link(&mut self, children: &[usize]) -> usize {
        let node = self.parents.len();
        self.parents.push(None);
        for &child in children {
            self.parents[child] = Some(node);
        }
        node
    }

    /// What the request leaves out joins the root.
    fn finish(self) -> Partition {
        let root = self.parents.len() - 1;
        let node_of_member = self.node_of_member.iter().map(|node| node.unwrap_or(root)).collect();
        Partition { parents: self.parents, node_of_member }
    }
}
