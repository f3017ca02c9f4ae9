//! TraceCheck: `ID LITERALS 0 ANTECEDENTS 0`, or `ID * ANTECEDENTS 0`, in any order.
//!
//! A clause without antecedents restates an input. It is found by its id or else by its literals.

use std::ops::Range;

use craig_logic::{Cnf, Lit};
use rustc_hash::FxHashMap;

use super::Import;
use super::error::Fault;
use super::hinted::{Source, Steps};
use super::scanner::Token;
use crate::Refutation;
use crate::clauses::normalized;

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Waiting,
    /// Its antecedents are being recorded.
    Open,
    /// It has this id in the log.
    Recorded(usize),
}

struct Entry {
    source: Source,
    literals: Option<Box<[Lit]>>,
    antecedents: Range<usize>,
    progress: Progress,
}

#[derive(Default)]
struct Trace {
    entries: Vec<Entry>,
    antecedents: Vec<i64>,
    by_id: FxHashMap<i64, usize>,
    /// The inputs by their literals, once a restated one is not where its id says.
    by_literals: Option<FxHashMap<Vec<Lit>, usize>>,
}

pub(super) fn read(import: &mut Import) -> Result<Refutation, Fault> {
    let mut trace = parse(import)?;
    let mut steps = Steps::new(import);
    let is_empty = |entry: &Entry| entry.literals.as_deref() == Some(&[]);
    // If no clause is stated to be empty, one of those without literals may turn out so.
    let stated_root = trace.entries.iter().position(is_empty);
    let mut pending: Vec<usize> = match stated_root {
        Some(root) => vec![root],
        None => (0..trace.entries.len()).rev().collect(),
    };
    for iteration in 0.. {
        let Some(&index) = pending.last().filter(|_| !steps.log.is_complete()) else { break };
        let Entry { source, progress, .. } = trace.entries[index];
        import.interrupt.poll(iteration).map_err(|_| Fault::interrupted(source.line))?;
        match progress {
            Progress::Waiting => trace.open(index, &mut pending)?,
            Progress::Open => trace.record(index, import.inputs, &mut steps)?,
            Progress::Recorded(_) => drop(pending.pop()),
        }
    }
    drop(trace);
    steps.refute(import)
}

fn parse(import: &mut Import) -> Result<Trace, Fault> {
    let Import { scanner, variables, steps_read, .. } = import;
    let (mut trace, mut numbers) = (Trace::default(), Vec::new());
    loop {
        let id = match scanner.start_step()? {
            Token::End => return Ok(trace),
            Token::Number(id @ 1..) => id,
            token => return Err(scanner.unexpected(token, "a clause id")),
        };
        let source = Source { id, line: scanner.line, is_rat: false };
        let literals = match scanner.token()? {
            Token::Star => None,
            first => {
                scanner.literals(first, &mut numbers)?;
                Some(numbers.iter().map(|&number| variables.lit(number)).collect())
            }
        };
        scanner.ids(&mut numbers)?;
        if let Some(&negative) = numbers.iter().find(|&&number| number < 0) {
            return Err(scanner.unexpected(Token::Number(negative), "a clause id"));
        } else if literals.is_none() && numbers.is_empty() {
            return Err(
                scanner.malformed(format!("clause {id} has no literals and no antecedents"))
            );
        } else if trace.by_id.insert(id, trace.entries.len()).is_some() {
            return Err(Fault::invalid(
                source.line,
                format!("step {id} has the id of an earlier clause"),
            ));
        }
        *steps_read += usize::from(!numbers.is_empty());
        let antecedents = trace.antecedents.len()..trace.antecedents.len() + numbers.len();
        trace.antecedents.extend_from_slice(&numbers);
        trace.entries.push(Entry { source, literals, antecedents, progress: Progress::Waiting });
    }
}

impl Trace {
    /// Puts the antecedents of an entry on the stack of those to record.
    fn open(&mut self, index: usize, pending: &mut Vec<usize>) -> Result<(), Fault> {
        self.entries[index].progress = Progress::Open;
        let Entry { source, antecedents, .. } = &self.entries[index];
        for id in &self.antecedents[antecedents.clone()] {
            match self.by_id.get(id).map(|&other| (other, self.entries[other].progress)) {
                Some((other, Progress::Waiting)) => pending.push(other),
                Some((_, Progress::Open)) => {
                    let cause = format!("step {} depends on itself", source.id);
                    return Err(Fault::invalid(source.line, cause));
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Records an entry whose antecedents are recorded.
    fn record(&mut self, index: usize, inputs: &Cnf, steps: &mut Steps) -> Result<(), Fault> {
        let Entry { source, ref literals, ref antecedents, .. } = self.entries[index];
        if antecedents.is_empty() {
            self.entries[index].progress =
                Progress::Recorded(self.find_input(index, inputs, steps)?);
            return Ok(());
        }
        let (mut hints, mut union) = (Vec::new(), Vec::new());
        // Traces mostly list antecedents as they are resolved, which is against propagation.
        for id in self.antecedents[antecedents.clone()].iter().rev() {
            let (hint, clause) = match self.by_id.get(id).map(|&other| &self.entries[other]) {
                Some(Entry {
                    progress: Progress::Recorded(hint), literals: Some(clause), ..
                }) => (*hint, &clause[..]),
                _ => {
                    steps.known.get(id).map(|&input| (input, &inputs[input])).ok_or_else(|| {
                        let cause =
                            format!("step {} names clause {id}, which does not exist", source.id);
                        Fault::invalid(source.line, cause)
                    })?
                }
            };
            hints.push(hint);
            if literals.is_none() {
                union.extend_from_slice(clause);
            }
        }
        let entry = &mut self.entries[index];
        let clause = entry.literals.get_or_insert_with(|| without_pivots(&union));
        entry.progress = Progress::Recorded(steps.derive(source, clause, &hints));
        Ok(())
    }

    fn find_input(&mut self, index: usize, inputs: &Cnf, steps: &Steps) -> Result<usize, Fault> {
        let Entry { source, literals, .. } = &self.entries[index];
        let clause = normalized(literals.as_deref().unwrap_or_default());
        let by_id =
            steps.known.get(&source.id).filter(|&&input| normalized(&inputs[input]) == clause);
        let all = || inputs.iter().map(normalized).enumerate().rev().map(|(at, key)| (key, at));
        let found =
            by_id.or_else(|| self.by_literals.get_or_insert_with(|| all().collect()).get(&clause));
        found.copied().ok_or_else(|| {
            let cause =
                format!("clause {} has no antecedents and is not in the formula", source.id);
            Fault::invalid(source.line, cause)
        })
    }
}

/// The literals whose complements are not among them.
fn without_pivots(literals: &[Lit]) -> Box<[Lit]> {
    let literals = normalized(literals);
    let by_var = literals.chunk_by(|a, b| a.var() == b.var());
    by_var.filter(|both| both.len() == 1).map(|alone| alone[0]).collect()
}
