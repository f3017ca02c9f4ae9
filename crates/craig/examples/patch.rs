//! Patching a netlist: the function of an open wire, over the cheapest signals that exist already.
//!
//! `cargo run -p craig --example patch FAULTY CORRECT COSTS [PATCHED]` takes two AIGER circuits,
//! whose ports are matched by name. The one input that only the faulty circuit has is the open
//! wire. A patch may read the other inputs, and each output that does not depend on that wire.
//! Without arguments, the program mends a full adder.

use std::collections::{BTreeMap, BTreeSet};
use std::process::ExitCode;

use craig::{
    Atom, Error, Format, Formula, Options, Outcome, Outputs, Problem, Result, Source, Store,
    TransitionSystem, Verdict,
};

/// The carry out is `both | open`. Two inner signals are outputs, so that a patch may read them.
const FAULTY: &str = "aag 11 4 0 4 7\n2\n4\n6\n8\n20\n23\n10\n14\n\
    10 2 4\n12 3 5\n14 11 13\n16 14 6\n18 15 7\n20 17 19\n22 11 9\n\
    i0 a\ni1 b\ni2 carry\ni3 open\no0 sum\no1 carry_out\no2 both\no3 half\n";
const CORRECT: &str = "aag 10 3 0 2 7\n2\n4\n6\n18\n21\n\
    8 4 6\n10 5 7\n12 9 11\n14 12 2\n16 13 3\n18 15 17\n20 9 15\n\
    i0 a\ni1 b\ni2 carry\no0 sum\no1 carry_out\n";
const COSTS: &str = "a 4\nb 4\ncarry 3\nsum 6\nboth 1\nhalf 2\n";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let adder = [("faulty", FAULTY), ("correct", CORRECT), ("costs", COSTS)];
    let result = match &arguments[..] {
        [] => run(adder.map(|(name, text)| Source::bytes(name, text.as_bytes())), None),
        [faulty, correct, costs, patched @ ..] if patched.len() <= 1 => {
            run([faulty, correct, costs].map(Source::file), patched.first().map(String::as_str))
        }
        _ => Err(Error::InvalidArgument("expected FAULTY CORRECT COSTS [PATCHED]".into())),
    };
    result.inspect_err(|error| eprintln!("error: {error}")).unwrap_or(ExitCode::FAILURE)
}

fn run([faulty, correct, costs]: [Source; 3], destination: Option<&str>) -> Result<ExitCode> {
    let (store, options) = (Store::new(), Options::new());
    let (faulty, correct) = (Netlist::read(faulty)?, Netlist::read(correct)?);
    let wire = open_wire(&faulty, &correct)?;
    // A patch must be true wherever false is wrong, and false wherever true is wrong.
    let signals = faulty.signals(wire, &store);
    let mut problem = Problem::new();
    for value in [false, true] {
        let tied = faulty.patched(wire, &store.constant(value));
        problem.add_formula(&(&signals & tied.differs_from(&correct, &store)));
    }
    // Any port may have a cost, even one that no patch can read, so the store must know them all.
    faulty.inputs.iter().chain(faulty.outputs.keys()).for_each(|port| _ = store.atom(port));
    let costs = problem.read_costs(costs, &options)?;
    let found = match problem.interpolate(&options.clone().costs(costs))? {
        Outcome::Interpolants(found) => found,
        Outcome::Satisfiable(model) => {
            println!("no value of {wire} is right at {model}");
            return Ok(ExitCode::from(10));
        }
    };
    let (patch, cost) = (&found[0], found.statistics().cost.unwrap_or_default());
    println!("{wire} = {patch}\ngates: {}, cost: {cost}", patch.gate_count());

    let wired = patch.substitute(|signal| faulty.outputs.get(signal).cloned());
    let (patched, mut miter) = (faulty.patched(wire, &wired), Problem::new());
    miter.add_formula(&patched.differs_from(&correct, &store));
    assert!(!matches!(miter.solve(&options)?, Verdict::Satisfiable(_)), "the patch is wrong");
    println!("the patched circuit equals the correct one");
    if let Some(path) = destination {
        let outputs: Vec<Formula> =
            correct.outputs.keys().map(|name| patched.outputs[name].clone()).collect();
        Outputs::new(&outputs).named(correct.outputs.keys()).save(path, Format::Aig)?;
    }
    Ok(ExitCode::SUCCESS)
}

fn open_wire<'a>(faulty: &'a Netlist, correct: &'a Netlist) -> Result<&'a Atom> {
    let mut missing = correct.outputs.keys().filter(|name| !faulty.outputs.contains_key(name));
    let extra: Vec<&Atom> = faulty.inputs.difference(&correct.inputs).collect();
    Err(Error::InvalidArgument(match (missing.next(), &extra[..]) {
        (None, [wire]) => return Ok(wire),
        (None, _) => format!("the faulty circuit has {} inputs of its own, not 1", extra.len()),
        (Some(name), _) => format!("the faulty circuit lacks the output {name}"),
    }))
}

/// A combinational circuit, whose atoms are the names of its inputs.
struct Netlist {
    inputs: BTreeSet<Atom>,
    outputs: BTreeMap<Atom, Formula>,
}

impl Netlist {
    /// A port without a name is called by its position, as `i0` or `o0`.
    fn read(source: Source) -> Result<Self> {
        let system = TransitionSystem::read(source, &Options::new())?;
        let names = |given: &[Option<String>], letter: char| -> Vec<Atom> {
            let name = |at: usize| given[at].clone().unwrap_or_else(|| format!("{letter}{at}"));
            (0..given.len()).map(|at| name(at).into()).collect()
        };
        let (inputs, outputs) = (names(&system.input_names, 'i'), names(&system.output_names, 'o'));
        let ports: BTreeSet<&Atom> = inputs.iter().chain(&outputs).collect();
        if !system.latches.is_empty() || ports.len() < inputs.len() + outputs.len() {
            let cause = "a netlist must have no latch, and no two ports of one name";
            return Err(Error::InvalidArgument(cause.into()));
        }
        let name_of: BTreeMap<&Atom, &Atom> = system.inputs.iter().zip(&inputs).collect();
        let formulas = system.outputs.iter().map(|output| output.rename(|at| name_of[at].clone()));
        let outputs = outputs.into_iter().zip(formulas).collect();
        Ok(Self { inputs: inputs.into_iter().collect(), outputs })
    }

    /// Defines an atom for each output that does not depend on `wire`.
    fn signals(&self, wire: &Atom, store: &Store) -> Formula {
        let readable = self.outputs.iter().filter(|(_, output)| !output.atoms().contains(wire));
        store.all(&readable.map(|(name, output)| store.atom(name).iff(output)).collect::<Vec<_>>())
    }

    /// The circuit in which `patch` drives `wire`.
    fn patched(&self, wire: &Atom, patch: &Formula) -> Self {
        let drive = |output: &Formula| output.substitute(|at| (at == wire).then(|| patch.clone()));
        let outputs = self.outputs.iter().map(|(name, output)| (name.clone(), drive(output)));
        let inputs = self.inputs.iter().filter(|&input| input != wire).cloned().collect();
        Self { inputs, outputs: outputs.collect() }
    }

    /// The miter: some output of `correct` has another value here.
    fn differs_from(&self, correct: &Self, store: &Store) -> Formula {
        let differences = correct.outputs.iter().map(|(name, output)| output ^ &self.outputs[name]);
        store.any(&differences.collect::<Vec<_>>())
    }
}
