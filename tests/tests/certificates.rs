//! Certificates from the evidence of every engine and pass, judged by a strict checker that shares
//! no code with craig.

use std::cell::Cell;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::Path;

use craig::{Effort, Form, Options, Problem, Shape, Strength, System};
use craig_tests::Sample;
use craig_tests::structured::{Builder, Clauses, problem_of, random_parts};
use fastrand::Rng;

/// Whether `hints` end in a conflict. Each other one must leave exactly one literal unassigned.
fn propagate(clauses: &BTreeMap<i64, Vec<i64>>, truths: &mut HashSet<i64>, hints: &[i64]) -> bool {
    for (at, hint) in hints.iter().enumerate() {
        match clauses[hint].iter().filter(|&&lit| !truths.contains(&-lit)).collect::<Vec<_>>()[..] {
            [] => return at + 1 == hints.len(),
            [&unit] => assert!(truths.insert(unit), "the hint {hint} is satisfied"),
            _ => panic!("the hint {hint} is no unit"),
        }
    }
    false
}

/// Checks the refutation of one part, and returns the number of its RAT steps.
fn strictly_verified(folder: &Path, part: usize) -> usize {
    let lines = |kind: &str| {
        let text = std::fs::read_to_string(folder.join(format!("part-{part}.{kind}"))).unwrap();
        let lines = text.lines().filter(|line| !line.contains(['p', 'd']));
        lines
            .map(|line| line.split(' ').map(|word| word.parse().unwrap()).collect())
            .collect::<Vec<Vec<i64>>>()
    };
    let mut clauses: BTreeMap<i64, Vec<i64>> =
        (1..).zip(lines("cnf")).map(|(id, line)| (id, line[..line.len() - 1].to_vec())).collect();
    let (mut extensions, mut occurrences) = (0, HashMap::<i64, Vec<i64>>::new());
    for (&id, clause) in &clauses {
        for &lit in clause {
            occurrences.entry(lit).or_default().push(id);
        }
    }
    for line in lines("lrat") {
        let [clause, hints, []] = line[1..].split(|&number| number == 0).collect::<Vec<_>>()[..]
        else {
            panic!()
        };
        let mut truths: HashSet<i64> = clause.iter().map(|lit| -lit).collect();
        assert!(
            truths.len() == clause.len() && clauses.keys().last() < Some(&line[0]),
            "step {}",
            line[0]
        );
        if hints.iter().all(|&hint| hint < 0) {
            // An extension: every resolvent on the first literal is a tautology, and is named.
            let candidates = occurrences.get(&-clause[0]).into_iter().flatten();
            let blocked = candidates
                .inspect(|id| assert!(clauses[id].iter().any(|l| clause[1..].contains(&-l))));
            assert_eq!(blocked.map(|id| -id).collect::<Vec<_>>(), hints);
            extensions += 1;
        } else {
            assert!(propagate(&clauses, &mut truths, hints), "step {}", line[0]);
        }
        for &lit in clause {
            occurrences.entry(lit).or_default().push(line[0]);
        }
        clauses.insert(line[0], clause.to_vec());
    }
    assert_eq!(clauses.values().last(), Some(&Vec::new()));
    extensions
}

/// The engine and the RAT steps of a result that has been certified, and is the same without evidence.
fn certified(problem: &Problem, options: &Options) -> Option<(&'static str, usize)> {
    let found = problem.interpolate(&options.clone().keep_evidence(true)).ok()?.interpolants()?;
    assert_eq!(
        found.to_string(),
        problem.interpolate(options).unwrap().interpolants().unwrap().to_string()
    );
    let folder = tempfile::tempdir().unwrap();
    problem.certify(&found, folder.path(), options).unwrap();
    assert!(problem.check_certificate(&found, folder.path(), options).unwrap().is_none());
    assert!(problem.check_result(&found, options).unwrap().is_none());
    let extensions = (1..=found.len() + 1).map(|part| strictly_verified(folder.path(), part)).sum();
    Some((found.statistics().engine, extensions))
}

fn by_evidence() -> Options {
    Options::new().set("certificate_plain_literals", 0.0).unwrap()
}

fn without(names: &[&str]) -> Options {
    let eager =
        by_evidence().set("early_fraction", 50.0).unwrap().set("budget_floor", 3e6).unwrap();
    names.iter().fold(eager, |options, name| options.set(name, 0.0).unwrap())
}

#[test]
fn the_results_of_every_engine_and_pass_are_certified() {
    let settings = [
        by_evidence(),
        without(&["cubes", "projection", "support", "gauss"]),
        without(&["cubes", "replay", "support", "gauss"]),
        without(&["solver"]),
        without(&["cubes"]).set("support_small_literals", 1e6).unwrap(),
        by_evidence().system(System::Hkpym),
        by_evidence().system(System::Cubes).size_limit(2000),
        by_evidence().form(Form::Cubes).size_limit(2000),
        by_evidence().costs([(1, 4), (2, 0)]),
    ];
    let (mut engines, mut extended) = (HashSet::new(), 0);
    for seed in 0..270 {
        let parts = random_parts(&mut Rng::with_seed(seed), 2);
        if parts.iter().map(Vec::len).sum::<usize>() < 1500
            && let Some((engine, extensions)) =
                certified(&problem_of(&parts), &settings[seed as usize % settings.len()])
        {
            engines.insert(engine);
            extended += usize::from(extensions > 0);
        }
    }
    assert!(engines.len() >= 7 && extended > 20, "{engines:?}, {extended}");
}

/// One of a sequence, a random tree and a star, whose many leaves need nodes that only help to divide.
fn shaped(parts: &[Clauses], rng: &mut Rng) -> Problem {
    let (mut problem, count) = (problem_of(parts), parts.len());
    let parents = (1..count).map(|next| Some(rng.usize(next..count))).chain([None]);
    let shapes = [Shape::sequence(), Shape::tree(parents), Shape::symmetric()];
    problem.set_shape(shapes[rng.usize(..3)].clone());
    problem
}

/// Ways to interpolate `problem` that put evidence together from that of several runs.
fn compound_settings(problem: &Problem) -> Vec<Options> {
    let earlier = problem.interpolate(&Options::new()).unwrap().interpolants();
    let formulas = earlier.iter().flat_map(|found| found.iter());
    // A disjunction with any atom of a valid interpolant is a lemma that is often too weak.
    let weakened =
        |formula: &craig::Formula| Some(formula | &formula.store().atom(formula.atoms().pop()?));
    let lemmas: Vec<_> = formulas.filter_map(weakened).collect();
    vec![
        by_evidence(),
        without(&["solver"]),
        by_evidence().set("bisection_whole_margin", 0.0).unwrap(),
        without(&["cubes", "replay", "support", "gauss"]),
        without(&["cubes", "projection", "support", "gauss"]),
        by_evidence().system(System::Hkpym),
        by_evidence().system(System::McMillanDual),
        by_evidence().system(System::Cubes).size_limit(2000),
        by_evidence().lyndon(true),
        by_evidence().lyndon(true).system(System::McMillan),
        by_evidence().strength(Strength::Stronger).set("strength_floor", 1e4).unwrap(),
        by_evidence().strength(Strength::Weaker).set("strength_floor", 1e4).unwrap(),
        by_evidence().lemmas(&lemmas),
        by_evidence().costs([(1, 4), (2, 9), (5, 3)]),
    ]
}

#[test]
fn sequences_trees_and_steered_results_are_certified() {
    let mut extended = HashSet::new();
    for seed in 0..156 {
        let rng = &mut Rng::with_seed(seed);
        let count = rng.usize(2..10);
        let parts = random_parts(rng, count);
        if parts.iter().map(Vec::len).sum::<usize>() < 600 {
            let problem = shaped(&parts, rng);
            let settings = compound_settings(&problem);
            let choice = seed as usize % settings.len();
            if let Some((_, 1..)) = certified(&problem, &settings[choice]) {
                extended.insert(choice);
            }
        }
    }
    assert!(extended.len() >= 12, "{extended:?}");
}

thread_local! {
    static FRESH_SEARCHES: Cell<usize> = const { Cell::new(0) };
}

/// Counts how often the evidence has not sufficed.
struct FreshSearches;

impl log::Log for FreshSearches {
    fn enabled(&self, _: &log::Metadata) -> bool {
        true
    }

    fn log(&self, record: &log::Record) {
        if record.args().as_str().is_some_and(|text| text.contains("solved afresh")) {
            FRESH_SEARCHES.set(FRESH_SEARCHES.get() + 1);
        }
    }

    fn flush(&self) {}
}

fn count_fresh_searches() {
    // Only the first test to come here can set the logger, which serves them all.
    _ = log::set_logger(&FreshSearches);
    log::set_max_level(log::LevelFilter::Info);
}

/// Equations that give local names to the gates of a random circuit, and the last two names. Some
/// gates simplify to their operands, and some equations are found only among the subformulas.
fn equations(seed: u64, prefix: char) -> (Vec<String>, Vec<String>) {
    let rng = &mut Rng::with_seed(seed);
    let mut signals: Vec<String> = (0..rng.usize(4..10)).map(|at| format!("x{at}")).collect();
    let mut equations = Vec::new();
    for gate in 0..rng.usize(10..40) {
        let recent = &signals[signals.len().saturating_sub(12)..];
        let [a, b, c] =
            [(); 3].map(|()| ["", "!"][rng.usize(..2)].to_owned() + rng.choice(recent).unwrap());
        let functions = [format!("{a} & {b} | {c}"), format!("{a} ^ {b}"), format!("{a} & {b}")];
        let (name, function) = (format!("{prefix}{gate}"), rng.choice(functions).unwrap());
        equations.push(if rng.bool() {
            format!("({name} <-> ({function}))")
        } else {
            format!("({name} -> ({function})) & (({function}) -> {name})")
        });
        signals.push(name);
    }
    (equations, signals.split_off(signals.len() - 2))
}

/// That `atom` holds, as seven pigeons do not fit into six holes. A solver needs hundreds of conflicts.
fn hard_reason_for(atom: i32, builder: &mut Builder) -> Clauses {
    let pigeons: Vec<Vec<i32>> = (0..7).map(|_| builder.inputs(6)).collect();
    let mut clauses: Clauses = pigeons.iter().map(|holes| [holes, &[atom][..]].concat()).collect();
    for (at, first) in pigeons.iter().enumerate() {
        for second in &pigeons[..at] {
            clauses.extend(first.iter().zip(second).map(|(a, b)| vec![-a, -b]));
        }
    }
    clauses
}

// Any gap in the evidence leaves the hard reason in B to be found again.
#[test]
fn the_evidence_of_a_projection_leaves_nothing_to_solve() {
    count_fresh_searches();
    let options = without(&["cubes", "replay", "support", "reconstruction"]).threads(1);
    let options = options.set("certificate_lemma_conflicts", 50.0).unwrap();
    let mut builder = Builder::default();
    let atom = builder.input();
    let text = |clause: &Vec<i32>| format!("({clause:?})").replace(['[', ']'], "");
    let hard: Vec<String> = hard_reason_for(atom, &mut builder).iter().map(text).collect();
    let hard = hard.join(" & ").replace(',', " |").replace('-', "!");
    let projections = (0..20).filter(|&seed| {
        let [(mut a, ours), (mut b, theirs)] = ['a', 'b'].map(|prefix| equations(seed, prefix));
        a.push(format!("(y | {}) & (z | {})", ours[0], ours[1]));
        b.push(format!("({atom} -> !y & !{} | !z & !{}) & {hard}", theirs[0], theirs[1]));
        let problem = Problem::from_formulas([a.join(" & "), b.join(" & ")]).unwrap();
        let is_projection = certified(&problem, &options).unwrap().0.starts_with("projection");
        assert!(FRESH_SEARCHES.take() == 0 || !is_projection, "seed {seed}");
        is_projection
    });
    assert!(projections.count() > 5);
}

#[test]
fn a_hard_part_is_not_solved_again() {
    count_fresh_searches();
    let (rng, mut builder) = (&mut Rng::with_seed(0), Builder::default());
    let atoms = builder.inputs(4);
    let mut parts: Vec<Clauses> =
        atoms.iter().map(|&atom| hard_reason_for(atom, &mut builder)).collect();
    parts.push(vec![atoms.iter().map(|atom| -atom).collect()]);
    for choice in 0..13 {
        let problem = shaped(&parts, rng);
        let options = compound_settings(&problem).swap_remove(choice).threads(1);
        let options = options
            .set("certificate_lemma_conflicts", 50.0)
            .unwrap()
            .set("check_work_per_literal", 0.0)
            .unwrap();
        for keep in [true, false] {
            let outcome = problem.interpolate(&options.clone().keep_evidence(keep)).unwrap();
            let folder = tempfile::tempdir().unwrap();
            problem.certify(&outcome.interpolants().unwrap(), folder.path(), &options).unwrap();
            let searches = FRESH_SEARCHES.take();
            assert!(keep == (searches == 0), "setting {choice}: {searches} searches");
        }
    }
}

// Their sides are often refuted halfway through the evidence.
#[test]
fn the_evidence_of_tiny_problems_is_certified() {
    let latches = [
        "!h & !t & !c & (H <-> h ^ get) & (T <-> t ^ put) & (C <-> c ^ put ^ get)",
        "!C & (H ^ T)",
    ];
    assert!(certified(&Problem::from_formulas(latches).unwrap(), &by_evidence()).is_some());
    let settings =
        [by_evidence(), without(&["solver"]), without(&["solver", "gauss", "compaction"])];
    let count = (0..1500).filter(|&seed| {
        let rng = &mut Rng::with_seed(seed);
        let problem = craig_tests::problem_of(&[Sample::random(rng, 2), Sample::random(rng, 2)]);
        certified(&problem, &settings[seed as usize % settings.len()]).is_some()
    });
    assert!(count.count() > 200);
}

#[test]
fn an_easy_problem_needs_no_extension() {
    let extensions: Vec<usize> = (0..80)
        .filter_map(|seed| {
            let parts = random_parts(&mut Rng::with_seed(seed), 2);
            let effort = [Effort::Fast, Effort::Normal][seed as usize % 2];
            let is_easy = parts.iter().map(Vec::len).sum::<usize>() < 300;
            Some(
                certified(&is_easy.then(|| problem_of(&parts))?, &Options::new().effort(effort))?.1,
            )
        })
        .collect();
    assert!(extensions.len() > 10 && extensions.iter().all(|&count| count == 0), "{extensions:?}");
}

// No resolution proof of these is within reach.
#[test]
fn a_parity_is_certified_whichever_engine_delivers_it() {
    for (count, options) in
        [(2, Options::new()), (2, without(&["projection"])), (3, Options::new())]
    {
        let (rng, mut builder) = (&mut Rng::with_seed(1), Builder::default());
        let cuts: Vec<Vec<i32>> = (1..count).map(|_| builder.inputs(50)).collect();
        let parts: Vec<Clauses> = (0..count)
            .map(|part: usize| {
                let mut atoms = cuts[part.saturating_sub(1)..(part + 1).min(count - 1)].concat();
                rng.shuffle(&mut atoms);
                let sum = atoms.into_iter().reduce(|sum, atom| builder.xor(sum, atom)).unwrap();
                builder.clauses.push(vec![if part == 0 { sum } else { -sum }]);
                std::mem::take(&mut builder.clauses)
            })
            .collect();
        assert!(certified(&problem_of(&parts), &options).unwrap().1 > 0);
    }
}
