//! Certifaiger's five obligations on the witness circuits that are written, judged by BatSat.

use batsat::{BasicSolver, Lit, SolverInterface, lbool};
use craig::{Format, Options, Source, TransitionSystem};
use craig_mc::{Checker, Engine, Verdict, witness_circuit};
use fastrand::Rng;

use crate::model::{Model, add_reset_functions, read};

/// An ASCII AIGER file with consecutive numbers and no outputs.
struct File {
    inputs: usize,
    /// Each latch, its next value and its reset.
    latches: Vec<Vec<usize>>,
    bad: usize,
    constraints: Vec<usize>,
    gates: Vec<Vec<usize>>,
}

/// What one copy of a file says.
struct Frame {
    reset: Lit,
    legal: Lit,
    good: Lit,
    next: Vec<Lit>,
    resets: Vec<Lit>,
}

impl File {
    fn parse(text: &str) -> Self {
        let numbers = |line: &str| line.split(' ').filter_map(|word| word.parse().ok()).collect();
        let mut lines = text.lines().map(numbers);
        let header: Vec<usize> = lines.next().unwrap();
        let [_, inputs, latches, 0, gates, 1, constraints] = header[..] else { panic!("{text}") };
        let mut section = |count| lines.by_ref().take(count).collect::<Vec<Vec<usize>>>();
        let (inputs, latches, bad) = (section(inputs).len(), section(latches), section(1)[0][0]);
        Self {
            inputs,
            latches,
            bad,
            constraints: section(constraints).concat(),
            gates: section(gates),
        }
    }

    fn encode(&self, variables: &[Lit], solver: &mut BasicSolver) -> Frame {
        let mut nodes = [&[!all(&[], solver)], variables].concat();
        let lit = |nodes: &[Lit], code: usize| nodes[code / 2] ^ (code % 2 == 1);
        for gate in &self.gates {
            nodes.push(all(&[lit(&nodes, gate[1]), lit(&nodes, gate[2])], solver));
        }
        let [own, next, resets] = [0, 1, 2]
            .map(|at| self.latches.iter().map(|latch| lit(&nodes, latch[at])).collect::<Vec<_>>());
        let constraints: Vec<Lit> =
            self.constraints.iter().map(|&code| lit(&nodes, code)).collect();
        Frame {
            reset: equal(&own, &resets, solver),
            legal: all(&constraints, solver),
            good: !lit(&nodes, self.bad),
            next,
            resets,
        }
    }
}

fn all(lits: &[Lit], solver: &mut BasicSolver) -> Lit {
    let gate = Lit::new(solver.new_var_default(), true);
    for &lit in lits {
        solver.add_clause_reuse(&mut vec![!gate, lit]);
    }
    solver.add_clause_reuse(&mut lits.iter().map(|&lit| !lit).chain([gate]).collect());
    gate
}

fn equal(left: &[Lit], right: &[Lit], solver: &mut BasicSolver) -> Lit {
    let cases = left.iter().zip(right).flat_map(|(&a, &b)| [[a, !b], [!a, b]]);
    let excluded: Vec<Lit> = cases.map(|case| !all(&case, solver)).collect();
    all(&excluded, solver)
}

/// The first obligation that `witness` does not meet for `model`.
fn unmet_obligation(model: &File, witness: &File) -> Option<&'static str> {
    assert!(model.inputs == witness.inputs && model.latches.len() <= witness.latches.len());
    let solver = &mut BasicSolver::default();
    let [shared, count] = [model, witness].map(|file| file.inputs + file.latches.len());
    let [now, then] = [(); 2]
        .map(|()| (0..count).map(|_| Lit::new(solver.new_var_default(), true)).collect::<Vec<_>>());
    let [m0, m1, w0, w1] = [(model, &now), (model, &then), (witness, &now), (witness, &then)]
        .map(|(file, at)| file.encode(&at[..file.inputs + file.latches.len()], solver));
    let [step, own_step] =
        [&m0, &w0].map(|frame| equal(&frame.next, &then[model.inputs..], solver));
    // The first two obligations are only about the latches that both files have.
    let shared_step = equal(&w0.next[..model.latches.len()], &then[model.inputs..shared], solver);
    let shared_reset = equal(&w0.resets, &now[model.inputs..shared], solver);
    let obligations = [
        ("reset", vec![m0.reset, m0.legal], vec![shared_reset, w0.legal]),
        ("transition", vec![step, m0.legal, m1.legal, w0.legal], vec![shared_step, w1.legal]),
        ("property", vec![m0.legal, w0.legal, w0.good], vec![m0.good]),
        ("base", vec![w0.reset, w0.legal], vec![w0.good]),
        ("step", vec![w0.good, own_step, w0.legal, w1.legal], vec![w1.good]),
    ];
    obligations.into_iter().find_map(|(name, mut premises, conclusions)| {
        premises.push(!all(&conclusions, solver));
        (solver.solve_limited(&premises) != lbool::FALSE).then_some(name)
    })
}

fn written(system: &TransitionSystem, format: Format) -> Vec<u8> {
    let mut bytes = Vec::new();
    system.write(&mut bytes, format).unwrap();
    bytes
}

#[test]
fn every_engine_gives_a_witness_circuit_that_meets_the_obligations() {
    let (mut proved, mut needed_invariant, mut needed_history) = (0, 0, 0);
    let provers: Vec<Engine> = Engine::ALL.iter().copied().filter(|e| e.can_prove()).collect();
    for seed in 0..3000 {
        let rng = &mut Rng::with_seed(seed);
        let mut model = Model::of_any_kind(rng);
        let functions =
            if rng.u8(..4) == 0 { add_reset_functions(&mut model, rng) } else { Vec::new() };
        let text = model.text_with(&functions);
        let (system, wants_invariant) = (read(&text), seed % 2 == 0);
        let engine =
            if wants_invariant { *rng.choice(&provers).unwrap() } else { Engine::KInduction };
        let checker = Checker::new(&system).engines([engine]).invariants(wants_invariant);
        let circuit = match checker.check().unwrap() {
            Verdict::Safe(invariant) => witness_circuit(&system, [0], &invariant).unwrap(),
            Verdict::Inductive(proof) if !proof.needs_simple_paths => {
                needed_history += usize::from(proof.depth > 1);
                proof.witness_circuit(&system, [0]).unwrap()
            }
            _ => continue,
        };
        let ascii = written(&circuit, Format::Aag);
        let (model, witness) = (File::parse(&text), File::parse(str::from_utf8(&ascii).unwrap()));
        assert_eq!(unmet_obligation(&model, &witness), None, "seed {seed}");
        let binary = written(&circuit, Format::Aig);
        let again =
            TransitionSystem::read(Source::bytes("w.aig", &binary), &Options::new()).unwrap();
        let again = File::parse(str::from_utf8(&written(&again, Format::Aag)).unwrap());
        assert_eq!(unmet_obligation(&model, &again), None, "seed {seed}");
        proved += 1;
        needed_invariant += usize::from(unmet_obligation(&model, &model) == Some("step"));
    }
    assert!(proved > 400 && needed_invariant > 100, "{proved} {needed_invariant}");
    assert!(needed_history > 20, "{needed_history}");
}

#[test]
fn a_model_is_written_with_its_names_and_only_as_aiger() {
    let text = "aag 4 1 2 1 1 1 1\n2\n4 8 1\n6 4 6\n8\n6\n3\n8 2 5\ni0 go\nl0 \" padded\"\nl1 late one\no0 out\nb0 bad\n";
    let mut system = read(text);
    assert_eq!(str::from_utf8(&written(&system, Format::Aag)), Ok(text));
    assert!(
        system
            .write(Vec::new(), Format::Verilog)
            .unwrap_err()
            .to_string()
            .contains("only as AIGER")
    );
    system.bad.push(system.store.atom("stray"));
    assert!(system.write(Vec::new(), Format::Aag).unwrap_err().to_string().contains("`stray`"));
}
