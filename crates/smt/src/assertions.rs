//! The assertions in force, and the session that holds them.
//!
//! Requests name their sides after solving, so whatever has a name gets a part of its own. The
//! other assertions of a group share a part, and so its encoded gates; those of no group share
//! part 0.

use craig::{Answer, Formula, Model, Options, Refutation, Session, Shape, Store};
use rustc_hash::FxHashMap;

use crate::encoding::{Auxiliaries, add_alone};
use crate::expr::Expr;
use crate::separation::{Found, Separation};
use crate::term::Term;

/// An assertion, or an assumption of the latest check.
pub(crate) struct Member {
    pub(crate) formula: Formula,
    pub(crate) text: String,
    /// As the script spelled them.
    names: Vec<String>,
    group: Option<String>,
    part: usize,
    /// The largest part of this member and those before it.
    last_part: usize,
    /// The numbers that this member and those before it have taken.
    auxiliaries: Auxiliaries,
}

impl Member {
    pub(crate) fn has_label(&self) -> bool {
        !self.names.is_empty() || self.group.is_some()
    }
}

/// A tree over the members. Its root is the last node.
pub(crate) struct Partition {
    pub(crate) parents: Vec<Option<usize>>,
    pub(crate) node_of_member: Vec<usize>,
}

pub(crate) struct Assertions {
    session: Session,
    /// The assertions, and after them the assumptions.
    members: Vec<Member>,
    assertion_count: usize,
    named: FxHashMap<String, usize>,
    groups: FxHashMap<String, Vec<usize>>,
    model: Option<Model>,
    /// What the latest check took.
    latest_work: u64,
}

impl Assertions {
    pub(crate) fn new(store: &Store, options: &Options) -> Self {
        Self {
            session: Session::with_options(store, options),
            members: Vec::new(),
            assertion_count: 0,
            named: FxHashMap::default(),
            groups: FxHashMap::default(),
            model: None,
            latest_work: 0,
        }
    }

    pub(crate) fn members(&self) -> &[Member] {
        &self.members
    }

    pub(crate) fn asserted(&self) -> &[Member] {
        &self.members[..self.assertion_count]
    }

    pub(crate) fn named(&self, name: &str) -> Option<&[usize]> {
        self.named.get(name).map(std::slice::from_ref)
    }

    pub(crate) fn group(&self, name: &str) -> Option<&[usize]> {
        self.groups.get(name).map(Vec::as_slice)
    }

    pub(crate) fn assert(&mut self, source: Expr, term: Term) -> craig::Result<()> {
        self.truncate(self.assertion_count);
        let fellow = |group| Some(&self.members[*self.group(group)?.last()?]);
        let shared = match term.group {
            _ if !term.names.is_empty() => None,
            Some(group) => fellow(group).filter(|last| last.names.is_empty()).map(|last| last.part),
            None => Some(0),
        };
        let part = shared.unwrap_or(self.last_part() + 1);
        let mut auxiliaries = self.auxiliaries();
        if term.names.is_empty() {
            self.session.add_formula(part, &term.value)?;
        } else {
            add_alone(&mut self.session, part, &term.value, &mut auxiliaries)?;
        }
        self.add(source, term, part, auxiliaries);
        self.assertion_count += 1;
        Ok(())
    }

    fn last_part(&self) -> usize {
        self.members.last().map_or(0, |member| member.last_part)
    }

    fn auxiliaries(&self) -> Auxiliaries {
        self.members.last().map(|member| member.auxiliaries).unwrap_or_default()
    }

    fn add(&mut self, source: Expr, term: Term, part: usize, auxiliaries: Auxiliaries) {
        let Term { value: formula, names, group } = term;
        let at = self.members.len();
        self.named.extend(names.iter().filter_map(|name| Some((name.as_symbol()?.to_owned(), at))));
        if let Some(group) = group {
            self.groups.entry(group.to_owned()).or_default().push(at);
        }
        self.members.push(Member {
            formula,
            text: source.text().to_owned(),
            names: names.iter().map(|name| name.text().to_owned()).collect(),
            group: group.map(str::to_owned),
            part,
            last_part: self.last_part().max(part),
            auxiliaries,
        });
    }

    /// Keeps the first `count` assertions, and nothing of the latest check.
    fn truncate(&mut self, count: usize) {
        (self.assertion_count, self.model) = (count, None);
        for member in self.members.drain(count..) {
            for name in &member.names {
                self.named.remove(name.trim_matches('|'));
            }
            let Some(group) = member.group else { continue };
            if self.groups.get_mut(&group).is_some_and(|all| all.pop().is_some() && all.is_empty())
            {
                self.groups.remove(&group);
            }
        }
    }

    /// Returns the mark for the matching [`pop`](Self::pop).
    pub(crate) fn push(&mut self) -> usize {
        self.truncate(self.assertion_count);
        self.session.push();
        self.assertion_count
    }

    pub(crate) fn pop(&mut self, mark: usize) {
        self.truncate(mark);
        self.session.pop().expect("a mark comes from a push");
    }

    /// Whether there is a model, unless `budget` ran out.
    pub(crate) fn check(
        &mut self,
        assumptions: Vec<(Expr, Term)>,
        budget: Option<u64>,
    ) -> craig::Result<Option<bool>> {
        self.truncate(self.assertion_count);
        let mut assumed = Vec::new();
        for (source, term) in assumptions {
            let part = self.last_part() + 1;
            assumed.push((part, term.value.clone()));
            self.add(source, term, part, self.auxiliaries());
        }
        self.session.set_budget(budget);
        let before = self.work();
        let verdict = match self.session.solve(&assumed)? {
            Answer::Satisfiable(model) => {
                self.model = Some(model);
                Some(true)
            }
            Answer::Unsatisfiable(_) => Some(false),
            Answer::Unknown => None,
        };
        self.latest_work = self.work() - before;
        Ok(verdict)
    }

    pub(crate) fn model(&self) -> Option<&Model> {
        self.model.as_ref()
    }

    pub(crate) fn withdraw_model(&mut self) {
        self.model = None;
    }

    /// Whether the latest check found a model that was then withdrawn.
    pub(crate) fn is_incomplete(&self) -> bool {
        self.model.is_none() && matches!(self.session.answer(), Some(Answer::Satisfiable(_)))
    }

    pub(crate) fn refutation(&self) -> Option<Refutation<'_>> {
        let Answer::Unsatisfiable(refutation) = self.session.answer()? else { return None };
        Some(refutation)
    }

    pub(crate) fn is_undecided(&self) -> bool {
        matches!(self.session.answer(), Some(Answer::Unknown))
    }

    pub(crate) fn work(&self) -> u64 {
        self.session.work()
    }

    /// The names of the assertions that `refutation` uses.
    pub(crate) fn core(&self, refutation: &Refutation) -> impl Iterator<Item = &String> {
        let parts = refutation.parts();
        let used = self.asserted().iter().filter(move |m| parts.binary_search(&m.part).is_ok());
        used.filter_map(|member| member.names.first())
    }

    /// The assumptions that `refutation` uses.
    pub(crate) fn failed(&self, refutation: &Refutation) -> impl Iterator<Item = &String> {
        refutation.core().into_iter().map(|at| &self.members[self.assertion_count + at].text)
    }

    /// The members' formulas, arranged by `partition`.
    pub(crate) fn separation(&self, partition: &Partition) -> Separation {
        let mut parts = vec![Vec::new(); partition.parents.len()];
        for (member, &node) in self.members.iter().zip(&partition.node_of_member) {
            parts[node].push(member.formula.clone());
        }
        Separation::new(partition.parents.clone(), parts)
    }

    /// The interpolants from the latest refutation, unless the request cuts through a part by
    /// spelling out an assertion that has no name.
    pub(crate) fn interpolate(
        &self,
        partition: &Partition,
        options: &Options,
    ) -> Option<craig::Result<Found>> {
        let mut groups = vec![Vec::new(); partition.parents.len()];
        let mut node_of_part = vec![None; self.last_part() + 1];
        for (member, &node) in self.members.iter().zip(&partition.node_of_member) {
            match node_of_part[member.part].replace(node) {
                None => groups[node].push(member.part),
                Some(other) if other != node => return None,
                Some(_) => {}
            }
        }
        let shape = Shape::tree(partition.parents.iter().copied()).grouped(groups);
        Some(
            self.refutation()?.interpolants(&shape, options).map(|found| (found, self.latest_work)),
        )
    }
}
