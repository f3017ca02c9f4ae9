//! The verdicts of a run so far, as AIGER witnesses or as JSON.

use std::collections::BTreeMap;
use std::ops::Range;
use std::time::Instant;

use craig::TransitionSystem;
use craig_mc::{Report, Verdict, Witness};
use serde_json::{Value, json};

use crate::exit::Exit;

/// Raised only if a field of the JSON report changes its meaning or goes.
const JSON_VERSION: u32 = 1;

pub struct Verdicts {
    /// Those that were asked for.
    pub properties: Range<usize>,
    /// The number of liveness properties that were asked for, all of which stay undecided.
    pub justice_count: usize,
    /// For each that is decided its report, and the seconds until then.
    known: BTreeMap<usize, (Report, f64)>,
    /// By property: the most steps for which it is known to hold.
    depths: BTreeMap<usize, usize>,
    start: Instant,
    as_json: bool,
}

impl Verdicts {
    pub fn new(properties: Range<usize>, as_json: bool) -> Self {
        Self {
            properties,
            justice_count: 0,
            known: BTreeMap::new(),
            depths: BTreeMap::new(),
            start: Instant::now(),
            as_json,
        }
    }

    pub fn add(&mut self, report: Report) {
        self.known.insert(report.property, (report, self.start.elapsed().as_secs_f64()));
    }

    pub fn note_depth(&mut self, property: usize, steps: usize) {
        self.depths.entry(property).and_modify(|known| *known = steps.max(*known)).or_insert(steps);
    }

    /// The steps within which an undecided `property` is known to hold.
    fn depth(&self, property: usize) -> Option<usize> {
        match self.of(property) {
            Some(&Verdict::Bounded(steps)) => Some(steps),
            _ => self.depths.get(&property).copied(),
        }
    }

    /// One line about all properties, which go by their names in `system`.
    pub fn summary(&self, system: &TransitionSystem) -> String {
        let mut groups =
            [("failed", Vec::new()), ("proved", Vec::new()), ("undecided", Vec::new())];
        for property in self.properties.clone() {
            let name =
                system.property_name(property).map_or_else(|| format!("b{property}"), String::from);
            let (group, entry) = match (self.of(property), self.depth(property)) {
                (Some(Verdict::Unsafe(witness)), _) => {
                    (0, format!("{name} (in step {})", witness.inputs.len() - 1))
                }
                (Some(verdict), _) if verdict.holds() => (1, name),
                (_, Some(steps)) => (2, format!("{name} (holds up to step {steps})")),
                _ => (2, name),
            };
            groups[group].1.push(entry);
        }
        groups[2].1.extend((0..self.justice_count).map(|at| format!("j{at} (liveness)")));
        let groups = groups.iter().filter(|(_, entries)| !entries.is_empty());
        let phrases: Vec<String> =
            groups.map(|(verdict, entries)| format!("{verdict}: {}", entries.join(", "))).collect();
        phrases.join("; ")
    }

    fn of(&self, property: usize) -> Option<&Verdict> {
        self.known.get(&property).map(|(report, _)| &report.verdict)
    }

    /// That of the first property that fails.
    pub fn counterexample(&self) -> Option<&Witness> {
        self.known.values().find_map(|(report, _)| match &report.verdict {
            Verdict::Unsafe(witness) => Some(witness),
            _ => None,
        })
    }

    fn all_hold(&self) -> bool {
        let holds = |property| self.of(property).is_some_and(Verdict::holds);
        self.justice_count == 0 && self.properties.clone().all(holds)
    }

    /// The proof of all properties, if they hold.
    pub fn proof(&self) -> Option<Verdict> {
        let verdicts = self.known.values().map(|(report, _)| report.verdict.clone());
        self.all_hold().then(|| verdicts.reduce(Verdict::and))?
    }

    pub fn status(&self) -> Exit {
        if self.counterexample().is_some() {
            Exit::Satisfiable
        } else if self.all_hold() {
            Exit::Success
        } else {
            Exit::Limit
        }
    }

    /// What goes to standard output.
    pub fn text(&self) -> String {
        if self.as_json {
            self.json()
        } else {
            let justice = (0..self.justice_count).map(|at| format!("2\nj{at}\n.\n"));
            self.properties.clone().map(|property| self.block(property)).chain(justice).collect()
        }
    }

    fn block(&self, property: usize) -> String {
        match self.of(property) {
            Some(Verdict::Unsafe(witness)) => witness.to_string(),
            Some(verdict) if verdict.holds() => format!("0\nb{property}\n.\n"),
            _ => format!("2\nb{property}\n.\n"),
        }
    }

    fn json(&self) -> String {
        let status = match self.status() {
            Exit::Satisfiable => "unsafe",
            Exit::Success => "safe",
            _ => "unknown",
        };
        let properties: Value =
            self.properties.clone().map(|property| self.entry(property)).collect();
        let seconds = self.start.elapsed().as_secs_f64();
        let report = json!({
            "version": JSON_VERSION,
            "status": status,
            "seconds": seconds,
            "properties": properties,
            "undecided_justice": self.justice_count,
        });
        format!("{report}\n")
    }

    fn entry(&self, property: usize) -> Value {
        let mut entry = match self.of(property) {
            Some(Verdict::Safe(invariant)) => {
                json!({ "status": "safe", "invariant_gates": invariant.gate_count() })
            }
            Some(Verdict::Inductive(proof)) => {
                json!({ "status": "safe", "induction_depth": proof.depth })
            }
            Some(Verdict::Unsafe(witness)) => {
                json!({ "status": "unsafe", "depth": witness.inputs.len() - 1, "witness": witness.to_string() })
            }
            _ => match self.depth(property) {
                Some(steps) => json!({ "status": "unknown", "depth": steps }),
                None => json!({ "status": "unknown" }),
            },
        };
        entry["property"] = property.into();
        if let Some((report, seconds)) = self.known.get(&property) {
            (entry["engine"], entry["seconds"]) = (report.engine.name().into(), (*seconds).into());
        }
        entry
    }
}
