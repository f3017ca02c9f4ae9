//! Finding the clauses that define a variable, so that elimination needs fewer resolvents.

use craig_logic::Lit;

use super::Cdcl;
use super::arena::ClauseRef;

/// The search for an if-then-else is cubic in the ternary clauses, so it looks at few.
const MAX_TERNARY: usize = 24;

impl Cdcl {
    /// Fills `gate` with clauses that define the variable of `pivot`, if there are any. Both
    /// occurrence lists must be free of garbage.
    pub(super) fn find_gate(&mut self, pivot: Lit, gate: &mut Vec<ClauseRef>) {
        gate.clear();
        if !self.find_conjunction(pivot, gate) && !self.find_conjunction(!pivot, gate) {
            self.find_if_then_else(pivot, gate);
        }
    }

    /// `output` is a conjunction of one or more literals.
    fn find_conjunction(&mut self, output: Lit, gate: &mut Vec<ClauseRef>) -> bool {
        let Self { arena, marks, watches, .. } = self;
        let binaries = watches[(!output).index()].iter().filter(|entry| entry.is_binary());
        let implied = binaries.map(|entry| {
            let lits = arena.lits(entry.clause());
            (entry.clause(), if lits[0] == !output { lits[1] } else { lits[0] })
        });
        implied.clone().for_each(|(_, lit)| marks[lit.index()] = true);
        let base = watches[output.index()].iter().map(|entry| entry.clause()).find(|&clause| {
            arena.lits(clause).iter().all(|&lit| lit == output || marks[(!lit).index()])
        });
        for (clause, lit) in implied {
            marks[lit.index()] = false;
            if base.is_some_and(|base| arena.lits(base).contains(&!lit)) {
                gate.push(clause);
            }
        }
        gate.extend(base);
        base.is_some()
    }

    /// `output` is an if-then-else, of which an exclusive or is a special case.
    fn find_if_then_else(&mut self, output: Lit, gate: &mut Vec<ClauseRef>) {
        let ternary = |lit: Lit| -> smallvec::SmallVec<[(ClauseRef, [Lit; 2]); MAX_TERNARY]> {
            let clauses = self.watches[lit.index()].iter().map(|entry| entry.clause());
            let others = clauses.filter_map(|clause| match *self.arena.lits(clause) {
                [x, a, b] | [a, x, b] | [a, b, x] if x == lit => Some((clause, [a, b])),
                _ => None,
            });
            others.take(MAX_TERNARY).collect()
        };
        let (positive, negative) = (ternary(output), ternary(!output));
        let mirror = |condition: Lit, branch: Lit| {
            let wanted = [[condition, !branch], [!branch, condition]];
            negative.iter().find(|(_, others)| wanted.contains(others)).map(|&(clause, _)| clause)
        };
        self.work += (positive.len() * negative.len()) as u64;
        for (index, &(first, [a, b])) in positive.iter().enumerate() {
            for (condition, then) in [(a, b), (b, a)] {
                let Some(second) = mirror(condition, then) else { continue };
                for &(third, others) in &positive[index + 1..] {
                    let otherwise = match others {
                        [c, otherwise] | [otherwise, c] if c == !condition => otherwise,
                        _ => continue,
                    };
                    if let Some(fourth) = mirror(!condition, otherwise) {
                        gate.extend([first, second, third, fourth]);
                        return;
                    }
                }
            }
        }
    }
}
