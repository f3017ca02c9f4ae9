//! Verdicts, invariants and witnesses of random models against explicit-state search.

use std::fmt::Write;

use craig::{Effort, Error, Interrupt, Options, System};
use craig_mc::{Checker, Engine, Verdict};
use fastrand::Rng;

use crate::model::{Model, add_reset_functions, pack, read};

/// One engine that can prove a property, or all.
fn random_engines(rng: &mut Rng) -> Vec<Engine> {
    rng.choice(Engine::ALL)
        .filter(|engine| engine.can_prove())
        .map_or(Engine::ALL.to_vec(), |&engine| vec![engine])
}

#[test]
fn every_verdict_comes_with_evidence_that_holds_state_by_state() {
    let mut verdicts = [0; 2];
    for seed in 0..4000 {
        let rng = &mut Rng::with_seed(seed);
        let model = Model::of_any_kind(rng);
        let system = read(&model.text());
        let options = Options::new()
            .system(
                *rng.choice(&[System::Auto, System::Auto, System::McMillan, System::Cubes])
                    .unwrap(),
            )
            .effort(*rng.choice(&[Effort::Fast, Effort::Normal]).unwrap());
        match Checker::new(&system).options(&options).engines(random_engines(rng)).check().unwrap()
        {
            Verdict::Safe(invariant) => {
                let holds = |state: usize| {
                    invariant.evaluate(|a| {
                        state >> (a.number().unwrap() as usize - model.inputs - 1) & 1 == 1
                    })
                };
                for state in 0..1 << model.latches.len() {
                    assert!(holds(state) || !model.is_initial(state), "seed {seed}");
                    let mut steps =
                        (0..1 << model.inputs).filter_map(|input| model.step(state, input));
                    assert!(
                        !holds(state) || steps.all(|(next, bad)| holds(next) && !bad),
                        "seed {seed}"
                    );
                }
                verdicts[0] += 1;
            }
            Verdict::Unsafe(witness) => {
                assert!(
                    model.is_initial(pack(&witness.initial)) && model.ends_bad(&witness),
                    "seed {seed}"
                );
                verdicts[1] += 1;
            }
            other => panic!("{other:?}"),
        }
    }
    assert!(verdicts.iter().all(|&count| count > 500), "{verdicts:?}");
}

#[test]
fn a_witness_has_the_aiger_form() {
    let system = read("aag 2 1 1 0 0 2\n2\n4 2\n0\n4\n");
    let Verdict::Unsafe(witness) = Checker::new(&system).property(1).check().unwrap() else {
        panic!()
    };
    assert_eq!(witness.to_string(), "1\nb1\n0\n1\n0\n.\n");
}

#[test]
fn liveness_and_missing_properties_are_refused_by_name() {
    let justice = read("aag 1 1 0 0 0 0 0 1\n2\n1\n2\n");
    assert!(
        matches!(Checker::new(&justice).check(), Err(Error::Unsupported(c)) if c.contains("justice"))
    );
    assert!(matches!(
        Checker::new(&read("aag 0 0 0 0 0\n")).check(),
        Err(Error::InvalidArgument(_))
    ));
    let none = read("aag 1 1 0 0 0\n2\n");
    assert!(Checker::new(&none).check_together().is_err());
    assert!(Checker::new(&none).check_all(drop).is_err());
}

#[test]
fn a_liveness_property_leaves_no_proof_of_the_whole_model() {
    let [holds, fails] =
        ["0", "2"].map(|bad| read(&format!("aag 1 1 0 0 0 1 0 1\n2\n{bad}\n1\n2\n")));
    let (checker, mut reports) = (Checker::new(&holds), Vec::new());
    assert!(checker.check().unwrap().holds());
    assert!(matches!(checker.check_together(), Err(Error::Unsupported(_))));
    assert!(matches!(checker.check_all(|r| reports.push(r)), Err(Error::Unsupported(_))));
    assert!(matches!(&reports[..], [report] if report.verdict.holds()));
    assert!(matches!(Checker::new(&fails).check_together().unwrap().verdict, Verdict::Unsafe(_)));
    assert!(holds.write(Vec::new(), craig::Format::Aag).is_err());
}

#[test]
fn a_small_model_ends_at_a_limit_and_not_with_the_memory() {
    let options = Options::new().size_limit(10_000);
    for engine in [Engine::Bmc, Engine::KInduction] {
        let system = wrapping_counter(30, 1 << 29, true);
        let result = Checker::new(&system).options(&options).engines([engine]).check();
        assert!(matches!(result, Err(Error::SizeLimit(_))), "{engine}");
    }
    // Each of the 4,096 steps of the counterexample has a value for each of 100,000 idle inputs.
    let counter = wrapping_counter(13, 4095, true);
    let inputs = (0..100_000).map(|at| format!("idle {at}"));
    let mut builder =
        inputs.fold(craig::TransitionSystem::builder(), craig::TransitionSystemBuilder::input);
    builder = counter.latches.iter().fold(builder, |b, l| b.latch(&l.atom, &l.next, l.reset));
    let wide = builder.input(1).bad(&counter.bad[0]).build().unwrap();
    let result = Checker::new(&wide).engines([Engine::Simulation]).check();
    assert!(matches!(result, Err(Error::Unsupported(cause)) if cause.contains("witnesses")));
}

#[test]
fn simulation_finds_only_legal_runs_and_most_of_those() {
    let mut found = 0;
    for seed in 0..600 {
        let model = Model::of_any_kind(&mut Rng::with_seed(seed));
        let options = Options::new().interrupt(&Interrupt::after_checks(3000));
        let system = read(&model.text());
        match Checker::new(&system).options(&options).engines([Engine::Simulation]).check() {
            Ok(Verdict::Unsafe(witness)) => {
                assert!(model.is_initial(pack(&witness.initial)) && model.ends_bad(&witness));
                found += 1;
            }
            other => assert!(matches!(other, Err(Error::Interrupted)), "seed {seed}"),
        }
    }
    assert!(found > 150, "{found}");
}

#[test]
fn reset_functions_decide_the_initial_states() {
    let mut verdicts = [0; 2];
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let mut model = Model::random(rng);
        let functions = add_reset_functions(&mut model, rng);
        let bit = |state: usize, input: usize, node: usize| {
            (state << model.inputs | input) >> (node - 1) & 1
        };
        let is_initial = |state: usize, input: usize| {
            let holds = |literal: &usize| bit(state, input, literal / 2) != literal % 2;
            let obeys = |(latch, operands): &(usize, [usize; 2])| {
                (state >> latch & 1 == 1) == operands.iter().all(holds)
            };
            model.is_initial(state) && functions.iter().all(obeys)
        };
        let system = read(&model.text_with(&functions));
        match Checker::new(&system).engines(random_engines(rng)).check().unwrap() {
            Verdict::Safe(invariant) => {
                let holds = |state, input| {
                    invariant.evaluate(|a| bit(state, input, a.number().unwrap() as usize) == 1)
                };
                let inputs = || 0..1 << model.inputs;
                for (state, input) in
                    (0..1 << model.latches.len()).flat_map(|s| inputs().map(move |i| (s, i)))
                {
                    assert!(holds(state, input) || !is_initial(state, input), "seed {seed}");
                    if let Some((next, bad)) =
                        model.step(state, input).filter(|_| holds(state, input))
                    {
                        assert!(!bad && inputs().all(|input| holds(next, input)), "seed {seed}");
                    }
                }
                verdicts[0] += 1;
            }
            Verdict::Unsafe(witness) => {
                assert!(
                    is_initial(pack(&witness.initial), pack(&witness.inputs[0]))
                        && model.ends_bad(&witness),
                    "seed {seed}"
                );
                verdicts[1] += 1;
            }
            other => panic!("{other:?}"),
        }
    }
    assert!(verdicts.iter().all(|&count| count > 200), "{verdicts:?}");
}

#[test]
fn a_hard_property_does_not_hide_the_failure_of_a_later_one() {
    // A counter of 40 bits, which is bad when it is full, and also when its lowest bit is set.
    let (bits, mut latches, mut gates, mut carry) = (40, String::new(), String::new(), 1);
    for bit in 0..bits {
        let (latch, gate) = (2 * (1 + bit), 2 * (1 + bits + 3 * bit));
        let (neither, sum) = (gate + 2, gate + 4);
        writeln!(latches, "{latch} {sum}").unwrap();
        writeln!(gates, "{gate} {latch} {carry}\n{neither} {} {}", latch ^ 1, carry ^ 1).unwrap();
        writeln!(gates, "{sum} {} {}", gate ^ 1, neither ^ 1).unwrap();
        carry = gate;
    }
    let system =
        read(&format!("aag {} 0 {bits} 0 {} 2\n{latches}{carry}\n2\n{gates}", 4 * bits, 3 * bits));
    let (interrupt, mut reports) = (Interrupt::new(), Vec::new());
    let checker = Checker::new(&system).options(&Options::new().interrupt(&interrupt));
    let ending = checker.check_all(|report| {
        reports.push((report.property, matches!(report.verdict, Verdict::Unsafe(_))));
        interrupt.raise();
    });
    assert!(matches!(ending, Err(Error::Interrupted)));
    assert_eq!(reports, [(1, true)]);
}

#[test]
fn a_depth_bound_hides_exactly_the_longer_counterexamples() {
    let mut bounded = 0;
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let model = Model::structured(rng);
        let (system, shortest) = (read(&model.text()), model.shortest_failure());
        let bound = shortest.unwrap_or(3).saturating_sub(rng.usize(..2));
        let engines = if rng.u8(..4) == 0 { vec![Engine::Bmc] } else { random_engines(rng) };
        match Checker::new(&system).engines(engines).max_depth(Some(bound)).check().unwrap() {
            Verdict::Safe(_) => assert_eq!(shortest, None, "seed {seed}"),
            Verdict::Unsafe(witness) => assert_eq!(witness.inputs.len() - 1, bound, "seed {seed}"),
            Verdict::Bounded(steps) => {
                assert!(
                    steps == bound && shortest.is_none_or(|depth| depth > bound),
                    "seed {seed}"
                );
                bounded += 1;
            }
            other => panic!("{other:?}"),
        }
    }
    assert!(bounded > 100, "{bounded}");
}

/// A counter that wraps at `last`, and is bad at the value after that, or with `fails` at `last`.
fn wrapping_counter(bits: u32, last: u32, fails: bool) -> craig::TransitionSystem {
    let store = craig::Store::new();
    let latches: Vec<_> = (0..bits).map(|bit| store.atom(format!("count[{bit}]"))).collect();
    let is = |value: u32| {
        store.all(
            &(0..)
                .zip(&latches)
                .map(|(bit, l)| l ^ store.constant(value >> bit & 1 == 0))
                .collect::<Vec<_>>(),
        )
    };
    let (mut builder, mut carry) =
        (craig::TransitionSystem::builder().input("tick"), store.atom("tick"));
    for (bit, latch) in latches.iter().enumerate() {
        builder =
            builder.latch(format!("count[{bit}]"), &((latch ^ &carry) & !is(last)), Some(false));
        carry = carry & latch;
    }
    builder.bad(&is(if fails { last } else { last + last / 3 })).build().unwrap()
}

#[test]
fn the_report_is_the_same_on_any_number_of_threads() {
    for fails in [false, true] {
        let system = wrapping_counter(9, 300, fails);
        for engines in [Engine::ALL, &[Engine::Bmc, Engine::Ic3, Engine::Avy]] {
            let reports = [1, 2, 5].map(|threads| {
                let checker = Checker::new(&system).options(&Options::new().threads(threads));
                format!("{:?}", checker.engines(engines.to_vec()).report().unwrap())
            });
            assert!(reports.iter().all(|report| *report == reports[0]));
            assert_eq!(reports[0].contains("Unsafe"), fails);
        }
    }
}

#[test]
fn each_engine_alone_decides_a_counter_and_is_named() {
    for (&engine, fails) in Engine::ALL.iter().flat_map(|engine| [(engine, false), (engine, true)])
    {
        if fails || engine.can_prove() {
            let report =
                Checker::new(&wrapping_counter(5, 20, fails)).engines([engine]).report().unwrap();
            assert_eq!(
                (report.engine, matches!(report.verdict, Verdict::Unsafe(_))),
                (engine, fails)
            );
        }
        assert_eq!(engine.name().parse::<Engine>().unwrap(), engine);
    }
    let error = Checker::new(&wrapping_counter(2, 2, true)).engines([]).check().unwrap_err();
    assert!(error.to_string().contains("needs an engine"), "{error}");
}

#[test]
fn a_waveform_has_the_names_and_joins_bits_to_words() {
    let mut system = wrapping_counter(2, 2, true);
    let Verdict::Unsafe(witness) = Checker::new(&system).check().unwrap() else { panic!() };
    let waveform = |system: &craig::TransitionSystem| {
        let mut text = Vec::new();
        witness.write_vcd(system, &mut text).map(|()| String::from_utf8(text).unwrap())
    };
    let expected = "$timescale 1 ns $end $scope module model $end $var wire 2 ! count [1:0] $end \
        $var wire 1 \" tick $end $var wire 1 # b0 $end $upscope $end $enddefinitions $end \
        #0 b00 ! 1\" 0# #1 b01 ! #2 b10 ! 0\" 1# #3";
    assert_eq!(
        waveform(&system).unwrap().split_whitespace().collect::<Vec<_>>().join(" "),
        expected
    );
    (system.input_names[0], system.latches[1].name) =
        (None, Some("!inverse count[0] spare".into()));
    let renamed = waveform(&system).unwrap();
    assert!(
        ["count [0] ", " i0 ", " spare "].iter().all(|name| renamed.contains(name)),
        "{renamed}"
    );
    assert!(
        waveform(&wrapping_counter(3, 2, true)).unwrap_err().to_string().contains("another model")
    );
}
