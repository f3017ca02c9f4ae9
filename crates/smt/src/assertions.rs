//! The assertions in force with their names and groups, and the solver that holds them.
//!
//! Requests name their sides after solving, so whatever has a name gets a part of its own. The
//! other assertions of a group share a part, and so its encoded gates; those of no group share
//! part 0.

use craig::Options;
use craig_words::Term;
use craig_words::incremental::{Naming, Solver};
use rustc_hash::FxHashMap;

use crate::term::Annotated;

/// An assertion, or an assumption of the latest check.
pub(crate) struct Member {
    pub(crate) term: Term,
    pub(crate) text: String,
    /// As the script spelled them.
    pub(crate) names: Vec<String>,
    pub(crate) group: Option<String>,
    part: usize,
    /// The largest part of this member and those before it.
    last_part: usize,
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

/// An interpolant of the latest refutation, and by member whether that is in A.
pub(crate) struct Cut {
    pub(crate) is_in_a: Vec<bool>,
    pub(crate) text: String,
    /// Whether the client has asked for it.
    pub(crate) is_delivered: bool,
}

pub(crate) struct Assertions {
    /// The interpolants that later ones have to fit.
    pub(crate) cuts: Vec<Cut>,
    pub(crate) solver: Solver,
    /// Why the latest check, or a request since, was given up.
    pub(crate) reason_unknown: Option<&'static str>,
    /// The assertions, and after them the assumptions.
    members: Vec<Member>,
    assertion_count: usize,
    named: FxHashMap<String, usize>,
    groups: FxHashMap<String, Vec<usize>>,
    /// Whether the solver's model does not count, since an assertion was refused.
    is_model_withdrawn: bool,
}

impl Assertions {
    pub(crate) fn new(options: &Options) -> Self {
        Self {
            solver: Solver::new(Naming::Numbers, options),
            cuts: Vec::new(),
            reason_unknown: None,
            members: Vec::new(),
            assertion_count: 0,
            named: FxHashMap::default(),
            groups: FxHashMap::default(),
            is_model_withdrawn: false,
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

    pub(crate) fn assert(&mut self, text: &str, annotated: Annotated) {
        self.truncate(self.assertion_count);
        let fellow = |group| Some(&self.members[*self.group(group)?.last()?]);
        let shared = match annotated.group {
            _ if !annotated.names.is_empty() => None,
            Some(group) => fellow(group).filter(|last| last.names.is_empty()).map(|last| last.part),
            None => Some(0),
        };
        let part = shared.unwrap_or(self.last_part() + 1);
        self.solver.assert(&annotated.term, part, !annotated.names.is_empty());
        self.add(text, annotated, part);
        self.assertion_count += 1;
    }

    fn last_part(&self) -> usize {
        self.members.last().map_or(0, |member| member.last_part)
    }

    fn add(&mut self, text: &str, Annotated { term, names, group }: Annotated, part: usize) {
        let at = self.members.len();
        self.named.extend(names.iter().filter_map(|name| Some((name.as_symbol()?.to_owned(), at))));
        if let Some(group) = group {
            self.groups.entry(group.to_owned()).or_default().push(at);
        }
        self.members.push(Member {
            term,
            text: text.to_owned(),
            names: names.iter().map(|name| name.text().to_owned()).collect(),
            group: group.map(str::to_owned),
            part,
            last_part: self.last_part().max(part),
        });
    }

    /// Keeps the first `count` assertions, and nothing of the latest check.
    fn truncate(&mut self, count: usize) {
        (self.assertion_count, self.is_model_withdrawn) = (count, false);
        self.reason_unknown = None;
        self.cuts.clear();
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
        self.solver.push();
        self.assertion_count
    }

    pub(crate) fn pop(&mut self, mark: usize) {
        self.truncate(mark);
        self.solver.pop().expect("a mark comes from a push");
    }

    /// Whether there is a model under `assumptions`, each with its text. If `budget` runs out, that
    /// counts as an interrupt.
    pub(crate) fn check(
        &mut self,
        assumptions: Vec<(String, Annotated)>,
        budget: Option<u64>,
    ) -> craig::Result<bool> {
        let first_part = self.asserted().last().map_or(0, |member| member.last_part) + 1;
        let assumed: Vec<(usize, Term)> =
            (first_part..).zip(assumptions.iter().map(|(_, a)| a.term.clone())).collect();
        let verdict = self.solver.check(&assumed, budget)?.ok_or(craig::Error::Interrupted)?;
        self.truncate(self.assertion_count);
        for (part, (text, annotated)) in (first_part..).zip(assumptions) {
            self.add(&text, annotated, part);
        }
        Ok(verdict)
    }

    /// Ends a check without a verdict.
    pub(crate) fn give_up(&mut self, reason: &'static str) {
        self.truncate(self.assertion_count);
        self.solver.end_query();
        self.reason_unknown = Some(reason);
    }

    pub(crate) fn has_model(&self) -> bool {
        self.solver.verdict() == Some(true) && !self.is_model_withdrawn
    }

    pub(crate) fn withdraw_model(&mut self) {
        self.is_model_withdrawn = true;
    }

    /// Whether the latest check found a model that was then withdrawn.
    pub(crate) fn is_incomplete(&self) -> bool {
        self.solver.verdict() == Some(true) && self.is_model_withdrawn
    }

    pub(crate) fn is_refuted(&self) -> bool {
        self.solver.verdict() == Some(false)
    }

    /// The members' terms at each node of `partition`.
    pub(crate) fn arranged(&self, partition: &Partition) -> Vec<Vec<Term>> {
        let mut parts = vec![Vec::new(); partition.parents.len()];
        for (member, &node) in self.members.iter().zip(&partition.node_of_member) {
            parts[node].push(member.term.clone());
        }
        parts
    }
}
