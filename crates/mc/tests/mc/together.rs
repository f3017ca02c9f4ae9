//! One verdict on several properties, and what an interrupted check has found.

use std::sync::{Arc, Mutex};

use craig::{Error, Interrupt, Options};
use craig_mc::{Checker, Verdict};
use fastrand::Rng;

use crate::model::{Model, read};

#[test]
fn properties_together_fail_iff_one_of_them_does() {
    let mut counts = [0; 2];
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let mut model = Model::of_any_kind(rng);
        let last = 2 * (model.inputs + model.latches.len() + model.gates.len());
        let bad = [model.bad, last.saturating_sub(2 * rng.usize(..2)), 0];
        let (mut system, mut fails) = (read(&model.text()), false);
        system.bad.clear();
        for literal in bad {
            model.bad = literal;
            system.bad.extend(read(&model.text()).bad);
            fails |= model.shortest_failure().is_some();
        }
        let report = Checker::new(&system).check_together().unwrap();
        let (checker, mut reports) = (Checker::new(&system).invariants(seed % 2 == 0), Vec::new());
        checker.check_all(|report| reports.push(report)).unwrap();
        reports.push(checker.property(1).report().unwrap());
        assert_eq!(reports.len(), 4);
        for report in reports {
            model.bad = bad[report.property];
            assert_eq!(report.verdict.holds(), model.shortest_failure().is_none(), "seed {seed}");
        }
        model.bad = bad[report.property];
        match report.verdict {
            Verdict::Unsafe(w) => {
                assert!(w.property == report.property && model.ends_bad(&w), "seed {seed}");
            }
            Verdict::Safe(_) => assert!(!fails, "seed {seed}"),
            other => panic!("{other:?}"),
        }
        counts[usize::from(fails)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
}

#[test]
fn an_interrupt_at_any_point_leaves_a_right_verdict_or_a_right_depth() {
    let (mut interrupted, mut delivered_late) = (0, 0);
    for seed in 0..40 {
        let model = Model::structured(&mut Rng::with_seed(seed));
        let (system, shortest) = (read(&model.text()), model.shortest_failure());
        for checks in (0..).map(|step: u64| step * step / 2) {
            let (interrupt, depth) = (Interrupt::after_checks(checks), Arc::new(Mutex::new(None)));
            let shared = Arc::clone(&depth);
            let checker = Checker::new(&system)
                .options(&Options::new().threads(1).interrupt(&interrupt))
                .on_depth(move |_, steps| *shared.lock().unwrap() = Some(steps));
            let verdict = checker.check();
            assert!(shortest.is_none() || *depth.lock().unwrap() < shortest, "seed {seed}");
            match verdict {
                Err(Error::Interrupted) => interrupted += 1,
                Ok(verdict) => {
                    assert_eq!(
                        matches!(verdict, Verdict::Safe(_)),
                        shortest.is_none(),
                        "seed {seed}"
                    );
                    delivered_late += usize::from(interrupt.is_raised());
                    break;
                }
                Err(error) => panic!("seed {seed}: {error}"),
            }
        }
    }
    assert!(interrupted > 100 && delivered_late > 5, "{interrupted} {delivered_late}");
}
