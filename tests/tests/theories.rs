//! Forgetting, definitions, splittings and the direct systems against truth tables.

use craig::{
    Atom, Definability, Effort, Error, Forget, ForgetMethod, Formula, Interrupt, Options, Problem,
    Source, System,
};
use craig_tests::{
    ATOMS, Sample, Table, conjunction, literal_table, path, problem_of, random_atoms,
    random_literal, read_back, rows_of, tree_fault,
};
use fastrand::Rng;

/// Both values of the table with `literal` made true.
fn cofactor(table: Table, literal: i32) -> Table {
    let (half, distance) = (table & literal_table(literal), 1 << (literal.abs() - 1));
    half | if literal > 0 { half >> distance } else { half << distance }
}

/// The table with the atoms that `keep` rejects quantified existentially.
fn project(table: Table, keep: impl Fn(i32) -> bool) -> Table {
    let dropped = (1..=ATOMS as i32).filter(|&atom| !keep(atom));
    dropped.fold(table, |table, atom| cofactor(table, atom) | cofactor(table, -atom))
}

fn determines(theory: Table, using: impl Fn(i32) -> bool + Copy, target: Table) -> bool {
    project(theory & target, using) & project(theory & !target, using) == 0
}

fn number(atom: &Atom) -> i32 {
    atom.number().unwrap() as i32
}

fn as_atoms(numbers: &[i32]) -> impl Iterator<Item = u32> {
    numbers.iter().map(|&number| number as u32)
}

fn mentions(parts: &[Sample], atom: i32) -> bool {
    parts.iter().flat_map(|part| &part.literals).any(|literal| literal.abs() == atom)
}

/// One or two parts that are seldom contradictory, and often hold gates.
fn random_theory(rng: &mut Rng) -> Vec<Sample> {
    let part = |_| {
        let atoms = random_atoms(rng);
        match rng.u8(..4) {
            0 => Sample::random_clauses(rng, 9),
            1 => {
                let gate = |_| {
                    let [x, a, b] = [(); 3].map(|()| random_literal(rng, &atoms));
                    if rng.u8(..3) == 0 {
                        let c = random_literal(rng, &atoms);
                        let pairs = [[a, b], [a, c], [b, c]].into_iter();
                        pairs.flat_map(|[p, q]| [vec![x, -p, -q], vec![-x, p, q]]).collect()
                    } else if rng.bool() {
                        vec![vec![-x, a], vec![-x, b], vec![x, -a, -b]]
                    } else {
                        vec![vec![-x, a, b], vec![-x, -a, -b], vec![x, -a, b], vec![x, a, -b]]
                    }
                };
                Sample::of_clauses((0..2).flat_map(gate).collect())
            }
            2 => Sample::random_formula(rng, &atoms, 2),
            _ => {
                let [a, b] = [(); 2].map(|()| Sample::random_formula(rng, &atoms, 2));
                let literals = [a.literals, b.literals].concat();
                let literals = literals.iter().flat_map(|&l| [l, -l]).collect();
                let text = format!("({} ^ {})", a.text, b.text);
                Sample { text, clauses: None, table: a.table ^ b.table, literals }
            }
        }
    };
    let mut parts: Vec<Sample> = (0..2).map(part).collect();
    parts.truncate(rng.usize(1..=2));
    parts
}

/// The problem of `parts`, in which any atom may be named.
fn declaring_all_atoms(parts: &[Sample]) -> Problem {
    let (mut problem, header) = (problem_of(parts), format!("p cnf {ATOMS} 0"));
    problem.read(Source::bytes("header", header.as_bytes()), &Options::new()).unwrap();
    problem
}

fn random_effort(rng: &mut Rng) -> Options {
    Options::new().effort(if rng.bool() { Effort::Fast } else { Effort::Normal })
}

#[test]
fn every_method_gives_the_projection() {
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let (parts, kept, left) = (random_theory(rng), random_atoms(rng), rng.bool());
        let (problem, theory) = (declaring_all_atoms(&parts), conjunction(&parts));
        let keep = |atom| kept.contains(&atom);
        let expected = if left { !project(!theory, keep) } else { project(theory, keep) };
        let dropped = (1..=ATOMS).filter(|&atom| !keep(atom as i32));
        let atoms =
            if rng.bool() { Forget::all_but(as_atoms(&kept)) } else { Forget::atoms(dropped) };
        for &method in ForgetMethod::ALL {
            let forget = atoms.clone().left(left).method(method);
            let found = problem.forget(&forget, &random_effort(rng)).unwrap();
            let (table, literals) = read_back(found.formula());
            assert_eq!(table, expected, "seed {seed}, {method}");
            assert!(literals.iter().all(|literal| keep(literal.abs())), "seed {seed}, {method}");
            let is_cnf = parts.iter().all(|part| part.clauses.is_some());
            assert!(found.has_clauses() || method != ForgetMethod::Resolution || left && !is_cnf);
            if let Some(clauses) = found.clauses().map(Sample::of_clauses) {
                assert_eq!(clauses.table, expected, "seed {seed}, {method}");
                assert!(clauses.literals.iter().all(|literal| keep(literal.abs())));
            }
        }
    }
}

#[test]
fn exactly_the_inessential_atoms_go() {
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let parts = random_theory(rng);
        let found = problem_of(&parts).forget(&Forget::inessential(), &random_effort(rng)).unwrap();
        let (table, literals) = read_back(found.formula());
        assert_eq!(table, conjunction(&parts), "seed {seed}");
        assert!(literals.iter().all(|&l| cofactor(table, l) != table), "seed {seed}");
        assert!(found.clauses().is_none_or(|clauses| Sample::of_clauses(clauses).table == table));
    }
}

#[test]
fn the_direct_systems_keep_their_promises() {
    let mut nontrivial = 0;
    for seed in 0..3000 {
        let rng = &mut Rng::with_seed(seed);
        let parts = [(); 2].map(|()| Sample::random(rng, 4));
        if conjunction(&parts) != 0 {
            continue;
        }
        let (problem, options) = (problem_of(&parts), random_effort(rng));
        let run = |system, lyndon| {
            let options = options.clone().system(system).lyndon(lyndon);
            problem.interpolate(&options).unwrap().interpolants().unwrap()
        };
        let table = |system, lyndon| read_back(&run(system, lyndon)[0]).0;
        let shared = |atom| mentions(&parts[..1], atom) && mentions(&parts[1..], atom);
        assert_eq!(table(System::Strongest, false), project(parts[0].table, shared), "seed {seed}");
        assert_eq!(table(System::Weakest, false), !project(parts[1].table, shared), "seed {seed}");
        let [strongest, weakest] = [System::Strongest, System::Weakest].map(|s| table(s, true));
        for &system in System::ALL.iter().filter(|&&system| system != System::Hkpym) {
            let found = run(system, !matches!(system, System::Dnf | System::Tableau));
            assert_eq!(tree_fault(&parts, &path(2), &found, true), None, "seed {seed}, {system}");
            let table = read_back(&found[0]).0;
            assert_eq!(strongest & !table | table & !weakest, 0, "seed {seed}, {system}");
        }
        let tableau =
            problem.explain(None, &options.clone().system(System::Tableau)).unwrap().unwrap();
        assert!(
            run(System::Tableau, false).gate_count() < tableau.to_dot().matches("bgcolor").count()
        );
        for system in [System::Tableau, System::Hkpym, System::McMillan] {
            let lyndon = system != System::Hkpym;
            let explained = problem.explain(None, &Options::new().system(system).lyndon(lyndon));
            let found = [explained.unwrap().unwrap().interpolant().clone()];
            assert_eq!(tree_fault(&parts, &path(2), &found, lyndon), None, "seed {seed}, {system}");
        }
        nontrivial += usize::from(strongest != 0 && weakest != Table::MAX);
    }
    assert!(nontrivial > 200, "{nontrivial}");
}

#[test]
fn a_monotone_side_gives_a_monotone_interpolant() {
    let mut nontrivial = 0;
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        // The atoms up to 5 are shared and positive in A; 6 and 7 are local.
        let mut side = |local: i32, sign: Option<i32>| {
            let literal = |rng: &mut Rng| match (random_literal(rng, &[1, 2, 3, 4, 5, local]), sign)
            {
                (literal, Some(sign)) if literal.abs() != local => sign * literal.abs(),
                (literal, _) => literal,
            };
            Sample::of_clauses((0..9).map(|_| vec![literal(rng), literal(rng)]).collect())
        };
        let parts = [side(6, Some(1)), side(7, (seed % 2 == 0).then_some(-1))];
        for &system in System::ALL.iter().filter(|&&system| system != System::Hkpym) {
            let options = Options::new().system(system).lyndon(true);
            if let Some(found) = problem_of(&parts).interpolate(&options).unwrap().interpolants() {
                assert_eq!(tree_fault(&parts, &path(2), &found, true), None);
                assert!(read_back(&found[0]).1.iter().all(|&literal| literal > 0), "seed {seed}");
                nontrivial += usize::from(found.gate_count() > 0);
            }
        }
    }
    assert!(nontrivial > 500, "{nontrivial}");
}

#[test]
fn the_general_form_has_an_interpolant_for_each_part() {
    let mut interpolated = 0;
    for seed in 0..1000 {
        let rng = &mut Rng::with_seed(seed);
        let parts = [(); 4].map(|()| Sample::random(rng, 8));
        let (mut problem, premises, lyndon) = (problem_of(&parts), rng.usize(..=4), rng.bool());
        problem.set_entailment(rng.usize(..=4)).unwrap();
        problem.set_entailment(premises).unwrap();
        let holds = |tables: &[Table]| {
            let all = tables[..premises].iter().fold(Table::MAX, |all, table| all & table);
            tables[premises..].iter().fold(all, |rest, table| rest & !table) == 0
        };
        let options = Options::new().lyndon(lyndon);
        let found = problem.interpolate(&options).unwrap().interpolants();
        assert_eq!(found.is_some(), holds(&parts.each_ref().map(|part| part.table)), "seed {seed}");
        let Some(found) = found else { continue };
        let (tables, literals): (Vec<_>, Vec<_>) = found.iter().map(read_back).unzip();
        assert!(holds(&tables), "seed {seed}");
        for (index, (part, table)) in parts.iter().zip(tables).enumerate() {
            let gap = if index < premises { part.table & !table } else { table & !part.table };
            assert_eq!(gap, 0, "seed {seed}");
            for atom in literals[index].iter().map(|literal| literal.abs()) {
                let elsewhere =
                    mentions(&parts[..index], atom) || mentions(&parts[index + 1..], atom);
                assert!(mentions(&parts[index..=index], atom) && elsewhere, "seed {seed}");
            }
        }
        assert!(problem.check(&found, &options).unwrap().is_none(), "seed {seed}");
        interpolated += 1;
    }
    assert!(interpolated > 100, "{interpolated}");
}

#[test]
fn a_target_is_defined_or_two_models_differ_on_it() {
    let mut verdicts = [0; 2];
    for seed in 0..2000 {
        let rng = &mut Rng::with_seed(seed);
        let (parts, mut using, atoms) = (random_theory(rng), random_atoms(rng), random_atoms(rng));
        let target = Sample::random_formula(rng, &atoms, seed as u32 % 2);
        using.retain(|atom| target.literals.len() > 1 || target.literals[0].abs() != *atom);
        let (theory, is_used) = (conjunction(&parts), |atom| using.contains(&atom));
        let options = Options::new().system(*rng.choice(System::ALL).unwrap());
        let formula: Formula = target.text.parse().unwrap();
        match declaring_all_atoms(&parts).define(&formula, as_atoms(&using), &options).unwrap() {
            Definability::Defined(definition) => {
                let (table, literals) = read_back(&definition);
                assert_eq!(theory & (table ^ target.table), 0, "seed {seed}");
                assert!(literals.iter().all(|literal| is_used(literal.abs())), "seed {seed}");
                verdicts[0] += usize::from(!literals.is_empty());
            }
            Definability::Undefined(models) => {
                let [first, second] = models.each_ref().map(rows_of);
                assert_eq!(first & !(theory & target.table), 0, "seed {seed}");
                assert_eq!(second & !(theory & !target.table), 0, "seed {seed}");
                assert_eq!(project(first, is_used), project(second, is_used), "seed {seed}");
                verdicts[1] += 1;
            }
        }
    }
    assert!(verdicts.iter().all(|&count| count > 100), "{verdicts:?}");
}

#[test]
fn interpolants_are_the_definitions_of_the_conclusion_under_the_converse() {
    let mut entailments = 0;
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let parts = [(); 2].map(|()| Sample::random(rng, 4));
        if conjunction(&parts) != 0 {
            continue;
        }
        let (premise, conclusion) = (&parts[0].text, format!("!({}) | false", parts[1].text));
        let converse = Problem::from_formulas([format!("({conclusion}) -> ({premise})")]).unwrap();
        let shared = (1..=ATOMS).filter(|&n| parts.chunks(1).all(|part| mentions(part, n as i32)));
        let found = converse.define(&conclusion.parse().unwrap(), shared, &Options::new()).unwrap();
        assert_eq!(tree_fault(&parts, &path(2), &[found.definition().unwrap()], false), None);
        let found =
            problem_of(&parts).interpolate(&Options::new()).unwrap().interpolants().unwrap();
        assert_eq!(
            (parts[1].table | parts[0].table) & !(parts[1].table ^ read_back(&found[0]).0),
            0
        );
        entailments += 1;
    }
    assert!(entailments > 100, "{entailments}");
}

#[test]
fn all_definitions_hold_respect_the_prefix_and_leave_nothing_to_define() {
    let mut defined = 0;
    for seed in 0..2000 {
        let rng = &mut Rng::with_seed(seed);
        let parts = random_theory(rng);
        let (theory, mut problem) = (conjunction(&parts), problem_of(&parts));
        // The atoms of block 0 are free, and those of the odd blocks universal.
        let mut blocks = [0; ATOMS as usize + 1];
        if seed % 2 == 0 {
            blocks.fill_with(|| *rng.choice(&[0, 1, 2, 2, 3, 4, 4]).unwrap());
            let line = |block: usize| {
                // A spare atom keeps empty blocks apart.
                let atoms =
                    (1..=ATOMS as usize).filter(|&a| blocks[a] == block).chain([10 + block]);
                let atoms: Vec<String> = atoms.map(|atom| atom.to_string()).collect();
                format!("{} {} 0\n", ["e", "a"][block % 2], atoms.join(" "))
            };
            let prefix = format!("p cnf 14 0\n{}", (1..=4).map(line).collect::<String>());
            problem.read(Source::bytes("prefix", prefix.as_bytes()), &Options::new()).unwrap();
        }
        let block = |atom: i32| blocks[atom.unsigned_abs() as usize];
        let mut found = problem.define_all(&random_effort(rng)).unwrap();
        let atoms: Vec<i32> = found.atoms.iter().map(number).collect();
        for (&atom, formula) in atoms.iter().zip(&found.formulas) {
            let (table, literals) = read_back(formula);
            assert_eq!(theory & (table ^ literal_table(atom)), 0, "seed {seed}");
            assert_eq!(block(atom) % 2, 0, "seed {seed}");
            assert!(literals.iter().all(|&l| block(l) <= block(atom) && !atoms.contains(&l.abs())));
            defined += usize::from(!literals.is_empty());
        }
        for atom in problem.atoms().iter().map(number).filter(|atom| !atoms.contains(atom)) {
            let using =
                |other| other != atom && block(other) <= block(atom) && !atoms.contains(&other);
            assert!(
                block(atom) % 2 == 1 || !determines(theory, using, literal_table(atom)),
                "seed {seed}"
            );
        }
        assert_eq!(problem.check_definitions(&found, &Options::new()).unwrap(), None);
        if let Some(first) = found.atoms.first().cloned().filter(|_| theory != 0) {
            for wrong in [!&found.formulas[0], found.formulas[0].store().atom(&first)] {
                found.formulas[0] = wrong;
                let verdict = problem.check_definitions(&found, &Options::new()).unwrap();
                assert_eq!(verdict.as_ref(), Some(&first), "seed {seed}");
            }
        }
    }
    assert!(defined > 500, "{defined}");
}

#[test]
fn the_splitting_is_the_finest() {
    let mut split = 0;
    for seed in 0..2000 {
        let rng = &mut Rng::with_seed(seed);
        let mut parts = random_theory(rng);
        if seed % 2 == 0 {
            let [a, b] =
                [&[1, 3, 5, 7][..], &[2, 4, 6]].map(|on| Sample::random_formula(rng, on, 3));
            let text = format!("({0} | {1}) & ({0} <-> {1})", a.text, b.text);
            let literals = [a.literals, b.literals].concat();
            parts = vec![Sample { text, clauses: None, table: a.table & b.table, literals }];
        }
        let (problem, theory) = (problem_of(&parts), conjunction(&parts));
        let blocks = problem.decompose(&random_effort(rng)).unwrap();
        let mut atoms: Vec<Atom> = blocks.iter().flat_map(|block| block.atoms.clone()).collect();
        atoms.sort();
        assert_eq!(atoms, problem.atoms(), "seed {seed}");
        let mut whole = Table::MAX;
        for block in &blocks {
            let members = block.atoms.iter().fold(0_u32, |set, atom| set | 1 << number(atom));
            let onto = |set: u32| project(theory, |atom| set >> atom & 1 == 1);
            let (table, literals) = read_back(&block.axiom);
            assert_eq!(table, onto(members), "seed {seed}");
            assert!(literals.iter().all(|l| members >> l.abs() & 1 == 1), "seed {seed}");
            for subset in (1..members).filter(|subset| subset & !members == 0) {
                assert_ne!(onto(subset) & onto(members ^ subset), table, "seed {seed}");
            }
            whole &= table;
        }
        assert_eq!(whole, theory, "seed {seed}");
        split += usize::from(blocks.iter().filter(|block| block.atoms.len() > 1).count() > 1);
    }
    assert!(split > 50, "{split}");
}

/// A parity of 30 atoms, whose normal forms and tableau are exponential.
fn parity(prefix: &str) -> String {
    let links = (1..30).map(|i| format!("({prefix}{i} <-> {prefix}{} ^ x{i})", i - 1));
    format!("!{prefix}0 & {}", links.collect::<Vec<_>>().join(" & "))
}

#[test]
fn exponential_methods_stop_at_the_limit_and_at_an_interrupt() {
    let sides = [format!("{} & a29", parity("a")), format!("{} & !b29", parity("b"))];
    let (pair, theory) =
        (Problem::from_formulas(&sides).unwrap(), Problem::from_formulas(&sides[..1]).unwrap());
    let interrupt = Interrupt::new();
    interrupt.raise();
    let limited = Options::new().size_limit(20);
    let stopped = Options::new().interrupt(&interrupt);
    let names_another = |error| matches!(error, Error::SizeLimit(m) if m.contains("may do better"));
    for system in [System::Dnf, System::Tableau, System::Strongest, System::Weakest] {
        assert!(names_another(pair.interpolate(&limited.clone().system(system)).unwrap_err()));
        assert!(matches!(
            pair.interpolate(&stopped.clone().system(system)),
            Err(Error::Interrupted)
        ));
    }
    let locals = || Forget::atoms((0..30).map(|i| format!("a{i}")));
    for &method in ForgetMethod::ALL {
        assert!(names_another(theory.forget(&locals().method(method), &limited).unwrap_err()));
        assert!(matches!(
            theory.forget(&locals().method(method), &stopped),
            Err(Error::Interrupted)
        ));
    }
    assert!(theory.forget(&locals(), &Options::new()).unwrap().formula().gate_count() < 200);
    assert!(names_another(pair.explain(None, &limited).unwrap_err()));
    assert!(matches!(theory.decompose(&stopped), Err(Error::Interrupted)));
    interrupt.clear();
    let late = stopped.on_stage(move |_| interrupt.raise());
    assert!(!theory.define_all(&late).unwrap().undecided.is_empty());
}

#[test]
fn long_chains_need_no_stack_and_no_quadratic_work() {
    let mut problem = Problem::new();
    problem.add_clauses((1..30_000).map(|atom| [-atom, atom + 1])).unwrap();
    let forget = Forget::all_but([1, 30_000]).method(ForgetMethod::Resolution);
    let found = problem.forget(&forget, &Options::new()).unwrap();
    assert_eq!(found.clauses(), Some(vec![vec![-1, 30_000]]));
    problem.add_clauses([[1], [-30_000]]).unwrap();
    let found = problem.interpolate(&Options::new().system(System::Tableau)).unwrap();
    assert_eq!(found.interpolants().unwrap().to_string(), "1 -> 30000");
}

#[test]
fn majority_gates_are_substituted_and_need_no_expansion() {
    let mut clauses = vec![vec![120]];
    for gate in 61..=120 {
        let [a, b, c] = [gate - 60, -(gate - 1), gate - 30];
        for [p, q] in [[a, b], [a, c], [b, c]] {
            clauses.extend([vec![gate, -p, -q], vec![-gate, p, q]]);
        }
    }
    let mut problem = Problem::new();
    problem.add_clauses(clauses).unwrap();
    let forget = Forget::all_but(1..=60).method(ForgetMethod::Expand);
    let found = problem.forget(&forget, &Options::new().size_limit(0)).unwrap();
    assert!(found.formula().gate_count() <= 4 * 60);
}
