//! The ways to spell a request for interpolants. Each gives a tree with its nodes in post-order.

use craig::Store;

use crate::assertions::{Assertions, Partition};
use crate::error::Result;
use crate::expr::{Expr, Kind};
use crate::symbols::Symbols;
use crate::term::{self, is_application};

pub(crate) struct Request<'s> {
    store: &'s Store,
    symbols: &'s mut Symbols,
    assertions: &'s Assertions,
    /// What a name means that both a group and an assertion have.
    prefers_groups: bool,
    parents: Vec<Option<usize>>,
    node_of_member: Vec<Option<usize>>,
}

impl<'s> Request<'s> {
    pub(crate) fn new(
        store: &'s Store,
        symbols: &'s mut Symbols,
        assertions: &'s Assertions,
        prefers_groups: bool,
    ) -> Self {
        let node_of_member = vec![None; assertions.members().len()];
        Self { store, symbols, assertions, prefers_groups, parents: Vec::new(), node_of_member }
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
        if arguments.clone().next().is_some() && arguments.clone().all(|item| self.is_list(item)) {
            self.increments(arguments)
        } else {
            self.tree(command)
        }
    }

    fn is_list(&self, expr: Expr) -> bool {
        expr.kind() == Kind::List && !is_application(expr, self.symbols)
    }

    /// Bitwuzla's sequence: each list joins A in turn, and B is all the rest.
    fn increments<'a>(mut self, lists: impl Iterator<Item = Expr<'a>>) -> Result<Partition> {
        let mut previous = None;
        for list in lists {
            let members = list.items().map(|item| self.find(item)).collect::<Result<Vec<_>>>()?;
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
        let (mut pending, mut members) = (vec![part], Vec::new());
        while let Some(item) = pending.pop() {
            if item.items().next().and_then(Expr::as_symbol) == Some("and") {
                pending.extend(item.items().skip(1));
                continue;
            }
            match self.find(item) {
                Ok(found) => members.extend(found),
                Err(fault) => return self.find(part).map_err(|_| fault),
            }
        }
        Ok(members)
    }

    /// The members that a group, a name or a term stands for.
    fn find(&mut self, item: Expr) -> Result<Vec<usize>> {
        let labelled = item.as_label().and_then(|label| {
            let (group, named) = (self.assertions.group(label), self.assertions.named(label));
            if self.prefers_groups { group.or(named) } else { named.or(group) }
        });
        if let Some(members) = labelled {
            return Ok(members.to_vec());
        }
        let unknown = || item.fault(format!("{item} is neither an assertion nor a group"));
        let mark = self.symbols.mark();
        let term = term::build(self.store, self.symbols, None, item);
        self.symbols.restore(mark);
        let formula = term.map_err(|_| unknown())?.formula;
        // Of equal assertions, take one that nothing else has asked or could ask for.
        let members = self.assertions.members().iter().enumerate();
        let equal = members.filter(|(_, member)| member.formula == formula);
        let best = equal.min_by_key(|&(at, m)| (self.node_of_member[at].is_some(), m.has_label()));
        best.map(|(at, _)| vec![at]).ok_or_else(unknown)
    }

    fn add_node(&mut self, source: Expr, members: &[usize], children: &[usize]) -> Result<usize> {
        let node = self.link(children);
        for &member in members {
            if self.node_of_member[member].replace(node).is_some_and(|other| other != node) {
                return Err(source.fault(format!("{source} repeats an assertion of another part")));
            }
        }
        Ok(node)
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
