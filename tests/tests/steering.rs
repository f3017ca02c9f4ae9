//! Steered interpolants are interpolants, and are what was asked for. BatSat judges both.

use craig::{
    Aig, Answer, Effort, Error, Form, Formula, Options, Problem, Session, Shape, Store, Strength,
    System,
};
use craig_tests::judge::{Judge, literals, tree_fault};
use craig_tests::structured::{Clauses, problem_of, random_parts};
use craig_tests::{path, random_literal, random_tree};
use fastrand::Rng;

/// Random problems with their shapes, the options that they start from, and the seed.
fn cases(count: u64) -> impl Iterator<Item = (Vec<Clauses>, Vec<Option<usize>>, Options, Rng)> {
    (0..count).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let count = rng.usize(1..6).max(2);
        let parents = if rng.u8(..3) == 0 { random_tree(&mut rng, count) } else { path(count) };
        let effort = if rng.u8(..4) == 0 { Effort::Fast } else { Effort::Normal };
        (
            random_parts(&mut rng, count),
            parents,
            Options::new().effort(effort).size_limit(3000),
            rng,
        )
    })
}

/// The judged result, from a problem or a session.
fn interpolate(
    parts: &[Clauses],
    parents: &[Option<usize>],
    options: &Options,
    by_session: bool,
) -> Option<Vec<Formula>> {
    let shape = Shape::tree(parents.to_vec());
    let found = if by_session {
        let mut session = Session::new();
        for (index, part) in parts.iter().enumerate() {
            for clause in part {
                session.add_clause(index, clause).unwrap();
            }
        }
        let Answer::Unsatisfiable(refutation) = session.solve(&[]).unwrap() else { return None };
        refutation.interpolants(&shape, options).map(Some)
    } else {
        let mut problem = problem_of(parts);
        problem.set_shape(shape);
        problem.interpolate(options).map(craig::Outcome::interpolants)
    };
    let found = (!matches!(found, Err(Error::SizeLimit(_)))).then(|| found.unwrap())??;
    assert_eq!(tree_fault(parts, parents, &found, false), None);
    Some(found.to_vec())
}

fn implies(premise: &Formula, conclusion: &Formula) -> bool {
    !Judge::default().admits(&[premise & !conclusion])
}

fn atoms(parts: &[Clauses]) -> Vec<i32> {
    let mut atoms: Vec<i32> = parts.concat().concat().into_iter().map(i32::abs).collect();
    atoms.sort_unstable();
    atoms.dedup();
    atoms
}

#[test]
fn the_usual_result_lies_between_the_stronger_and_the_weaker() {
    let mut strict = [0; 2];
    for (parts, parents, options, _) in cases(80) {
        let [stronger, usual, weaker] =
            [Strength::Stronger, Strength::Any, Strength::Weaker].map(|strength| {
                interpolate(&parts, &parents, &options.clone().strength(strength), false)
            });
        for (count, pair) in strict.iter_mut().zip([stronger.zip(usual.clone()), usual.zip(weaker)])
        {
            for (premise, conclusion) in pair.iter().flat_map(|(a, b)| a.iter().zip(b)) {
                assert!(implies(premise, conclusion));
                *count += usize::from(!implies(conclusion, premise));
            }
        }
    }
    assert!(strict.iter().all(|&count| count > 25), "{strict:?}");
}

/// Whether no conjunction lies below a disjunction.
fn is_clauses(formula: &Formula) -> bool {
    let aig = Aig::new(std::slice::from_ref(formula));
    let mut pending = vec![(aig.outputs[0], false)];
    while let Some((literal, in_clause)) = pending.pop() {
        if let Some(gate) = (literal as usize / 2).checked_sub(aig.inputs.len() + 1) {
            let is_or = literal % 2 == 1;
            if in_clause && !is_or {
                return false;
            }
            pending.extend(aig.gates[gate].map(|operand| (operand ^ u32::from(is_or), is_or)));
        }
    }
    true
}

fn random_lemma(rng: &mut Rng, store: &Store, atoms: &[i32]) -> Formula {
    let [a, b, c] = [(); 3].map(|()| store.literal(random_literal(rng, atoms)).unwrap());
    if rng.bool() { a | b | c } else { a | b & c }
}

#[test]
fn any_mix_of_wishes_gives_interpolants_in_the_form_asked_for() {
    let (store, mut judged) = (Store::new(), 0);
    for (parts, parents, mut options, mut rng) in cases(250) {
        let (atoms, form) = (atoms(&parts), *rng.choice(Form::ALL).unwrap());
        let some = |rng: &mut Rng| {
            atoms.iter().filter(|_| rng.u8(..3) == 0).map(|&a| a as u32).collect::<Vec<_>>()
        };
        options = options.form(form).strength(*rng.choice(Strength::ALL).unwrap());
        if rng.u8(..3) == 0 {
            options = options.avoid_atoms(some(&mut rng));
        }
        if rng.u8(..3) == 0 {
            options = options.prefer_atoms(some(&mut rng));
        }
        if rng.u8(..3) == 0 {
            options = options.lemmas(
                &(0..300).map(|_| random_lemma(&mut rng, &store, &atoms)).collect::<Vec<_>>(),
            );
        }
        for formula in
            interpolate(&parts, &parents, &options, rng.u8(..3) == 0).into_iter().flatten()
        {
            assert!(form != Form::Clauses || is_clauses(&formula), "{formula}");
            assert!(form != Form::Cubes || is_clauses(&!&formula), "{formula}");
            judged += 1;
        }
    }
    assert!(judged > 300, "{judged}");
}

#[test]
fn steered_lyndon_interpolants_keep_their_polarities() {
    for (parts, parents, options, mut rng) in cases(80) {
        let mut problem = problem_of(&parts);
        problem.set_shape(Shape::tree(parents.clone()));
        let options = options.lyndon(true).form(*rng.choice(Form::ALL).unwrap());
        let options = options.avoid_atoms(rng.choice(problem.atoms()));
        match problem.interpolate(&options.strength(*rng.choice(Strength::ALL).unwrap())) {
            Err(Error::SizeLimit(_)) => {}
            outcome => {
                let found = outcome.unwrap().interpolants();
                assert_eq!(
                    found.and_then(|found| tree_fault(&parts, &parents, &found, true)),
                    None
                );
            }
        }
    }
}

#[test]
fn atoms_that_some_result_lacks_can_all_be_avoided() {
    for (parts, parents, options, mut rng) in cases(60) {
        // A second copy of the problem over other atoms is contradictory too.
        let top = *atoms(&parts).last().unwrap();
        let copy = |clause: &Vec<i32>| clause.iter().map(|l| l + top * l.signum()).collect();
        let doubled: Vec<Clauses> =
            parts.iter().map(|part| part.iter().map(copy).chain(part.clone()).collect()).collect();
        let (first, second) = (1..=top as u32, top as u32 + 1..=2 * top as u32);
        for (options, wanted) in [
            (options.clone().avoid_atoms(first.clone()), second),
            (options.prefer_atoms(first.clone()), first),
        ] {
            for formula in
                interpolate(&doubled, &parents, &options, rng.bool()).into_iter().flatten()
            {
                assert!(literals(&formula).iter().all(|l| wanted.contains(&l.unsigned_abs())));
            }
        }
    }
}

#[test]
fn lemmas_that_suffice_are_the_result_and_wrong_ones_do_no_harm() {
    let problem = Problem::from_formulas(["p & q & r & a", "!(p & r) & (q -> b) & !b"]).unwrap();
    let with = |lemmas: &[&str]| {
        let lemmas: Vec<Formula> = lemmas.iter().map(|text| text.parse().unwrap()).collect();
        problem
            .interpolate(&Options::new().lemmas(&lemmas))
            .unwrap()
            .interpolants()
            .unwrap()
            .to_string()
    };
    assert_eq!(with(&["!q", "a", "b", "p", "r", "p | q"]), "p & r");
    assert_eq!(with(&["q"]), "q");
}

#[test]
fn a_named_system_cannot_be_steered() {
    let problem = Problem::from_formulas(["p", "!p"]).unwrap();
    let named = Options::new().system(System::McMillan);
    for options in [
        named.clone().strength(Strength::Weaker),
        named.clone().form(Form::Cubes),
        named.avoid_atoms(["p"]),
    ] {
        assert!(matches!(problem.interpolate(&options), Err(Error::Unsupported(_))));
    }
}

#[test]
fn the_cost_is_the_least_of_all_sets_of_atoms_that_suffice() {
    use craig_tests::{ATOMS, Sample, Table, conjunction, literal_table};

    let forget = |table: Table, atom: u32| {
        let (high, shift) = (literal_table(atom as i32), 1 << (atom - 1));
        let either = (table & high) >> shift | table & !high;
        either | either << shift
    };
    let mut improved = 0;
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let count = rng.usize(2..4);
        let parts: Vec<Sample> = (0..count).map(|_| Sample::random_clauses(rng, 14)).collect();
        let costs: Vec<(u32, u32)> = (1..ATOMS).map(|atom| (atom, rng.u32(..6))).collect();
        let cost = |atom: u32| u64::from(costs.get(atom as usize - 1).map_or(1, |&(_, cost)| cost));
        let options = Options::new().effort([Effort::Fast, Effort::Normal][rng.usize(..2)]);
        let problem = craig_tests::problem_of(&parts);
        let known = costs.iter().copied().filter(|&(atom, _)| problem.knows(&atom.into()));
        let Some(found) =
            problem.interpolate(&options.clone().costs(known)).unwrap().interpolants()
        else {
            assert_ne!(conjunction(&parts), 0);
            continue;
        };
        assert_eq!(
            craig_tests::tree_fault(&parts, &path(count), &found, false),
            None,
            "seed {seed}"
        );
        let members = |set: u32| (1..=ATOMS).filter(move |atom| set >> (atom - 1) & 1 == 1);
        let suffices = |&set: &u32| {
            parts.iter().fold(Table::MAX, |all, part| all & members(!set).fold(part.table, forget))
                == 0
        };
        let least = (0..1 << ATOMS).filter(suffices).map(|set| members(set).map(cost).sum()).min();
        let paid = |found: &craig::Interpolants| {
            found.atoms().iter().map(|atom| cost(atom.number().unwrap())).sum::<u64>()
        };
        let statistics = found.statistics();
        assert_eq!(
            (Some(paid(&found)), statistics.cost, statistics.is_cost_least),
            (least, least, true),
            "seed {seed}"
        );
        improved += usize::from(
            paid(&problem.interpolate(&options).unwrap().interpolants().unwrap()) > paid(&found),
        );
    }
    assert!(improved > 30, "{improved}");
}

#[test]
fn a_wish_that_changes_nothing_leaves_the_result_as_it_is() {
    for (parts, parents, options, _) in cases(40) {
        let Some(plain) = interpolate(&parts, &parents, &options, false) else { continue };
        let mut unused = atoms(&parts);
        unused.retain(|atom| {
            plain.iter().all(|found| literals(found).iter().all(|l| l.abs() != *atom))
        });
        let unused = unused.into_iter().map(i32::unsigned_abs);
        let wished = options.avoid_atoms(unused);
        assert_eq!(interpolate(&parts, &parents, &wished, false).unwrap(), plain);
    }
}

#[test]
fn disjunctive_interpolants_are_built_on_lemmas_too() {
    let mut problem = Problem::from_formulas(["p & q", "!p & !q"]).unwrap();
    problem.set_shape(Shape::disjunctive(&"1 & 2".parse().unwrap()));
    for atom in ["p", "q"] {
        let lemmas = [atom.parse().unwrap(), format!("!{atom}").parse().unwrap()];
        let found =
            problem.interpolate(&Options::new().lemmas(&lemmas)).unwrap().interpolants().unwrap();
        assert_eq!(found.to_string(), format!("{atom};\n!{atom}"));
    }
}

#[test]
fn a_system_on_formulas_gives_one_function_at_every_effort() {
    use craig_tests::{Sample, read_back};

    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let parts: Vec<Sample> = (0..4).map(|_| Sample::random(rng, 4)).collect();
        for system in [System::Weakest, System::Strongest, System::Dnf, System::Tableau] {
            let [fast, normal] = [Effort::Fast, Effort::Normal].map(|effort| {
                let outcome = craig_tests::problem_of(&parts)
                    .interpolate(&Options::new().system(system).effort(effort));
                outcome
                    .unwrap()
                    .interpolants()
                    .map(|found| found.iter().map(|f| read_back(f).0).collect::<Vec<_>>())
            });
            assert_eq!(fast, normal, "{system}, seed {seed}");
        }
    }
}
