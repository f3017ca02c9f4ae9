//! Each engine of `auto` alone, and any mix of them, against truth tables and another solver.

use craig::{Error, Interpolants, Options, Outcome, Parameter, Problem, Shape};
use craig_tests::structured::{self, Builder, Clauses, random_parts};
use craig_tests::{Sample, conjunction, judge, path, problem_of, random_tree, tree_fault};
use fastrand::Rng;

const ENGINES: [&str; 8] =
    ["solver", "cubes", "projection", "gauss", "replay", "selection", "reconstruction", "support"];

/// Options under which only `engines` run, and run even where they expect no gain.
fn only(engines: &[&str]) -> Options {
    let eager = [
        ("budget_floor", 1e7),
        ("spare_gates", 1e5),
        ("support_gain", 1.0),
        ("support_small_literals", 1e6),
    ];
    let switches = ENGINES.map(|name| (name, f64::from(u8::from(engines.contains(&name)))));
    let set = |options: Options, (name, value)| options.set(name, value).unwrap();
    eager.into_iter().chain(switches).fold(Options::new(), set)
}

/// The result, unless the parts have a model or the engines do not apply.
fn attempt(problem: &Problem, options: &Options) -> Option<Interpolants> {
    match problem.interpolate(options) {
        Err(Error::Unsupported(cause)) if cause.contains("switched on") => None,
        outcome => outcome.unwrap().interpolants(),
    }
}

#[test]
fn each_engine_gives_interpolants_when_it_has_no_rival() {
    for (engines, winner) in [
        (&["cubes"][..], "cubes"),
        (&["solver", "projection"], "projection"),
        (&["solver", "replay"], "mcmillan"),
        (&["solver", "projection", "selection"], "selection"),
        (&["solver", "replay", "support"], "support"),
    ] {
        let (options, mut wins) = (only(engines).set("compaction", 0.0).unwrap(), 0);
        for seed in 0..150 {
            let parts = random_parts(&mut Rng::with_seed(seed), 2);
            let Some(found) = attempt(&structured::problem_of(&parts), &options) else { continue };
            assert_eq!(
                judge::tree_fault(&parts, &path(2), &found, false),
                None,
                "{engines:?}, seed {seed}"
            );
            wins += usize::from(found.statistics().engine.starts_with(winner));
        }
        assert!(wins >= 3, "{winner} gave only {wins} results");
    }
}

#[test]
fn no_value_of_a_parameter_makes_a_result_wrong_or_depend_on_the_threads() {
    for seed in 0..1500 {
        let (rng, mut options) = (&mut Rng::with_seed(seed), Options::new());
        for _ in 0..rng.usize(1..12) {
            let Parameter { name, min, max, high, .. } = *rng.choice(Parameter::ALL).unwrap();
            options = options.set(name, [min, min, high, max][rng.usize(..4)]).unwrap();
        }
        let count = rng.usize(2..5);
        let parts: Vec<Sample> = (0..count).map(|_| Sample::random(rng, count)).collect();
        let (parents, mut problem) = (random_tree(rng, count), problem_of(&parts));
        problem.set_shape(Shape::tree(parents.clone()));
        let Some(found) = attempt(&problem, &options) else { continue };
        assert_eq!(conjunction(&parts), 0, "seed {seed}");
        assert_eq!(tree_fault(&parts, &parents, &found, false), None, "seed {seed}");
        assert_eq!(found.to_string(), attempt(&problem, &options.threads(1)).unwrap().to_string());
    }
}

#[test]
fn every_default_is_in_its_range_and_wrong_values_are_refused() {
    for &Parameter { name, normal, high, min, max, reason, .. } in Parameter::ALL {
        assert!(reason.ends_with('.') && !reason.starts_with(' '), "{name}");
        assert!(
            [normal, high].iter().all(|&value| Options::new().set(name, value).is_ok()),
            "{name}"
        );
        assert!(
            [min - 1.0, 2.0 * max + 1.0, f64::NAN]
                .iter()
                .all(|&v| Options::new().set(name, v).is_err())
        );
    }
    assert!(
        Options::new().set("solver", 0.5).is_err() && Options::new().set("nothing", 1.0).is_err()
    );
}

#[test]
fn a_lone_cut_has_the_same_result_on_any_number_of_threads() {
    let rng = &mut Rng::with_seed(5);
    let unrolled = structured::unrolling(rng, 14, 12);
    let mut miter = structured::miter(96);
    let rest = miter.split_off(miter.len() / 2);
    for parts in [vec![unrolled[..6].concat(), unrolled[6..].concat()], vec![miter, rest], unrolled]
    {
        let problem = structured::problem_of(&parts);
        let results = [1, 2, 3, 8]
            .map(|threads| attempt(&problem, &Options::new().threads(threads)).unwrap());
        assert_eq!(judge::tree_fault(&parts, &path(parts.len()), &results[0], false), None);
        for found in &results[1..] {
            assert_eq!(found.to_string(), results[0].to_string());
            assert_eq!(found.statistics().work, results[0].statistics().work);
        }
    }
}

/// The exclusive or of `a` and `b`, in one of the usual encodings.
fn xor(builder: &mut Builder, rng: &mut Rng, a: i32, b: i32) -> i32 {
    let sum = match rng.u8(..4) {
        0 => builder.xor(a, b),
        1 => {
            let cases = [builder.and(a, -b), builder.and(-a, b)];
            builder.or(cases[0], cases[1])
        }
        2 => {
            let (either, both) = (builder.or(a, b), builder.and(a, b));
            builder.and(either, -both)
        }
        _ => {
            let both = builder.and(a, b);
            let cases = [builder.and(a, -both), builder.and(b, -both)];
            builder.or(cases[0], cases[1])
        }
    };
    if rng.bool() {
        return sum;
    }
    let copy = builder.input();
    builder.clauses.extend([vec![-copy, sum], vec![copy, -sum]]);
    copy
}

/// Whether `found` is the parity of `atoms` plus `offset`, on many random assignments.
fn is_parity(found: &craig::Formula, atoms: &[i32], offset: bool, rng: &mut Rng) -> bool {
    let aig = craig::Aig::new(std::slice::from_ref(found));
    let words: Vec<u64> = (0..=*atoms.iter().max().unwrap()).map(|_| rng.u64(..)).collect();
    let mut values = vec![0];
    values.extend(aig.inputs.iter().map(|atom| words[atom.number().unwrap() as usize]));
    let value = |values: &[u64], literal: u32| {
        values[literal as usize / 2] ^ u64::from(literal % 2).wrapping_neg()
    };
    for &[a, b] in &aig.gates {
        values.push(value(&values, a) & value(&values, b));
    }
    let parity = atoms
        .iter()
        .fold(u64::from(offset).wrapping_neg(), |sum, &atom| sum ^ words[atom as usize]);
    value(&values, aig.outputs[0]) == parity
}

// Resolution would take longer than anyone waits on these, and the interpolants are unique.
#[test]
fn parities_are_found_in_any_encoding_and_across_a_sequence() {
    for seed in 0..12 {
        let (rng, mut builder) = (&mut Rng::with_seed(seed), Builder::default());
        let count = 2 + seed as usize % 4;
        let cuts: Vec<Vec<i32>> = (1..count).map(|_| builder.inputs(60)).collect();
        let parts: Vec<Clauses> = (0..count)
            .map(|part| {
                let mut atoms = cuts[part.saturating_sub(1)..(part + 1).min(count - 1)].concat();
                rng.shuffle(&mut atoms);
                let sum = atoms
                    .into_iter()
                    .reduce(|sum, atom| xor(&mut builder, rng, sum, atom))
                    .unwrap();
                builder.clauses.push(vec![if part == 0 { sum } else { -sum }]);
                std::mem::take(&mut builder.clauses)
            })
            .collect();
        for options in
            [Options::new(), Options::new().lyndon(true), Options::new().avoid_atoms([1])]
        {
            let found = attempt(&structured::problem_of(&parts), &options).unwrap();
            assert!(
                found.iter().zip(&cuts).all(|(found, atoms)| is_parity(found, atoms, false, rng)),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn parities_are_found_in_formulas() {
    for (seed, operator) in (0..12).zip([" ^ ", " <-> "].into_iter().cycle()) {
        let (rng, mut atoms) = (&mut Rng::with_seed(seed), (1..=61).collect::<Vec<i32>>());
        let mut chain = || {
            rng.shuffle(&mut atoms);
            let mut terms: Vec<String> = atoms.iter().map(i32::to_string).collect();
            while let (Some(last), 1..) = (terms.last().cloned(), terms.len() - 1) {
                terms.pop();
                let at = if seed < 4 { terms.len() - 1 } else { rng.usize(..terms.len()) };
                terms[at] = format!("({}{operator}{last})", terms[at]);
            }
            terms.remove(0)
        };
        let problem = Problem::from_formulas([chain(), format!("!{}", chain())]).unwrap();
        let Ok(Outcome::Interpolants(found)) = problem.interpolate(&Options::new()) else {
            panic!()
        };
        assert!(is_parity(&found[0], &atoms, false, rng), "seed {seed}");
    }
}

#[test]
fn gauss_separates_exactly_the_contradictory_parity_systems() {
    let (options, mut separated) = (only(&["gauss"]), 0);
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let parts = [0, 2].map(|first| {
            let mut clauses = Vec::new();
            for constraint in 0..rng.usize(2..5) {
                let mut atoms: Vec<i32> =
                    (first + 1..first + 6).map(|atom| atom * [1, -1][rng.usize(..2)]).collect();
                rng.shuffle(&mut atoms);
                atoms.truncate(if constraint == 0 { 4 } else { rng.usize(2..=5) });
                for signs in (0..1_u32 << atoms.len()).filter(|signs| signs.count_ones() % 2 == 0) {
                    clauses.push(
                        atoms
                            .iter()
                            .zip(0..)
                            .map(|(&l, at)| if signs >> at & 1 == 1 { -l } else { l })
                            .collect(),
                    );
                }
            }
            // Without one of its clauses, a constraint is no parity and must not be used as one.
            if seed % 3 == 0 {
                clauses.swap_remove(rng.usize(..clauses.len()));
            }
            Sample::of_clauses(clauses)
        });
        match attempt(&problem_of(&parts), &options) {
            Some(found) => {
                assert_eq!(tree_fault(&parts, &path(2), &found, false), None, "seed {seed}");
                separated += usize::from(found.gate_count() > 0);
            }
            None => assert!(seed % 3 == 0 || conjunction(&parts) != 0, "seed {seed}"),
        }
    }
    assert!(separated > 5, "{separated}");
}
