//! Sequence and tree interpolants that are asked for one at a time.
//!
//! MathSAT takes all answers from one proof, so they fit together, and Theta relies on that. Here the
//! first request computes the whole sequence of the groups. A request that is no cut of it is solved
//! with the earlier answers in place of the assertions that they stand for.

use craig_words::Term;

use super::Interpreter;
use crate::answer::Layout;
use crate::assertions::{Cut, Member, Partition};
use crate::expr::Expr;
use crate::fault::Result;

/// With more groups, their sequence is not computed on the chance that it will be asked for.
const MAX_GROUPS: usize = 128;

fn is_subset(a: &[bool], b: &[bool]) -> bool {
    a.iter().zip(b).all(|(&a, &b)| b || !a)
}

impl Interpreter {
    /// The interpolant of a `partition` with two nodes that fits those given since the latest check.
    pub(super) fn next_interpolant(
        &mut self,
        command: Expr,
        partition: &Partition,
    ) -> Result<String> {
        let is_in_a: Vec<bool> = partition.node_of_member.iter().map(|&node| node == 0).collect();
        if self.assertions.cuts.is_empty() {
            let sequence = sequence_through(self.assertions.members(), &is_in_a);
            let nodes_of_a =
                sequence.node_of_member.iter().zip(&is_in_a).filter(|(_, is_in)| **is_in);
            let asked = nodes_of_a.map(|(&node, _)| node).max().unwrap_or(0);
            let texts = self.separate_members(command, &sequence, &Layout::only(asked))?;
            let cut = |(last, text)| Cut {
                is_in_a: sequence.node_of_member.iter().map(|&node| node <= last).collect(),
                text,
                is_delivered: false,
            };
            self.assertions.cuts = texts.into_iter().enumerate().map(cut).collect();
        }
        if let Some(cut) = self.assertions.cuts.iter_mut().find(|cut| cut.is_in_a == is_in_a) {
            cut.is_delivered = true;
            return Ok(cut.text.clone());
        }
        let parts = self.with_earlier_answers(command, &is_in_a)?;
        let found = self.separate_terms(command, &partition.parents, &parts, &Layout::lines())?;
        let text = found
            .ok_or_else(|| command.fault("a second search found no refutation, which is a bug"))?
            .concat();
        self.assertions.cuts.retain(|cut| cut.is_delivered);
        self.assertions.cuts.push(Cut { is_in_a, text: text.clone(), is_delivered: true });
        Ok(text)
    }

    /// A and B, with the outermost earlier answers in place of their members. If the request cuts
    /// through one of those, the answers do not form a tree, and the members stay.
    fn with_earlier_answers(&mut self, command: Expr, is_in_a: &[bool]) -> Result<[Vec<Term>; 2]> {
        let is_in_b: Vec<bool> = is_in_a.iter().map(|is_in| !is_in).collect();
        let delivered: Vec<&Cut> =
            self.assertions.cuts.iter().filter(|cut| cut.is_delivered).collect();
        let (mut is_replaced, mut texts) = (vec![false; is_in_a.len()], [Vec::new(), Vec::new()]);
        let forms_tree = delivered.iter().enumerate().all(|(at, cut)| {
            let mut later =
                delivered[at + 1..].iter().map(|other| &other.is_in_a[..]).chain([is_in_a]);
            later.all(|other| {
                is_subset(&cut.is_in_a, other)
                    || cut.is_in_a.iter().zip(other).all(|(a, b)| !(a & b))
            })
        });
        for cut in delivered.iter().rev().filter(|_| forms_tree) {
            if !is_subset(&cut.is_in_a, &is_replaced) {
                is_replaced.iter_mut().zip(&cut.is_in_a).for_each(|(old, new)| *old |= new);
                texts[usize::from(is_subset(&cut.is_in_a, &is_in_b))].push(cut.text.clone());
            }
        }
        let mut parts = [self.read_back(command, &texts[0])?, self.read_back(command, &texts[1])?];
        for (at, member) in
            self.assertions.members().iter().enumerate().filter(|&(at, _)| !is_replaced[at])
        {
            parts[usize::from(is_in_b[at])].push(member.term.clone());
        }
        Ok(parts)
    }
}

/// The sequence with a node for each group, in the order of their first assertions, but those of A
/// first. Members without a group stay together at either end.
fn sequence_through(members: &[Member], is_in_a: &[bool]) -> Partition {
    let keys: Vec<(bool, Option<&str>)> = members
        .iter()
        .zip(is_in_a)
        .map(|(member, is_in)| (!is_in, member.group.as_deref()))
        .collect();
    let mut nodes = Vec::new();
    for key in &keys {
        if nodes.len() <= MAX_GROUPS && !nodes.contains(key) {
            nodes.push(*key);
        }
    }
    if nodes.len() > MAX_GROUPS || !is_in_a.contains(&true) || !is_in_a.contains(&false) {
        let node_of_member = is_in_a.iter().map(|&is_in| usize::from(!is_in)).collect();
        return Partition { parents: vec![Some(1), None], node_of_member };
    }
    nodes.sort_by_key(|&(is_in_b, group)| (is_in_b, group.is_none() == is_in_b));
    Partition {
        parents: (1..nodes.len()).map(Some).chain([None]).collect(),
        node_of_member: keys
            .iter()
            .filter_map(|key| nodes.iter().position(|node| node == key))
            .collect(),
    }
}
