//! Every example of Koopmann, Wernhard and Wolter's chapter on interpolation in classical
//! propositional logic, with the result that it states.

use craig::{Atom, Effort, Forget, ForgetMethod, Formula, Options, Problem, Source, System};

fn parse(text: &str) -> Formula {
    text.parse().unwrap()
}

/// Whether `formula` has the truth table of `expected`.
fn means(formula: &Formula, expected: &str) -> bool {
    let expected = parse(expected);
    let mut atoms = [formula.atoms(), expected.atoms()].concat();
    atoms.sort();
    atoms.dedup();
    (0..1_u32 << atoms.len()).all(|row| {
        let value = |atom: &Atom| row >> atoms.binary_search(atom).unwrap() & 1 == 1;
        formula.evaluate(value) == expected.evaluate(value)
    })
}

fn theory(text: &str) -> Problem {
    Problem::from_formulas([text]).unwrap()
}

fn entailment(premise: &str, conclusion: &str) -> Problem {
    let mut problem = Problem::from_formulas([premise, conclusion]).unwrap();
    problem.negate(1).unwrap();
    problem
}

fn interpolant(problem: &Problem, options: &Options) -> Formula {
    problem.interpolate(options).unwrap().interpolants().unwrap()[0].clone()
}

fn by(system: System) -> Options {
    Options::new().system(system)
}

fn accepts(problem: &Problem, claim: &str, options: &Options) -> bool {
    problem.check(&[parse(claim)], options).unwrap().is_none()
}

/// Each of `interpolants` is one, and every system gives one of them.
fn assert_interpolants(problem: &Problem, interpolants: &[&str]) {
    assert!(interpolants.iter().all(|claim| accepts(problem, claim, &Options::new())));
    for &system in System::ALL {
        let found = interpolant(problem, &by(system));
        assert!(interpolants.iter().any(|one| means(&found, one)), "{system} gives {found}");
    }
}

fn assert_uniform(formula: &str, kept: &[&str], expected: &str) {
    for &method in ForgetMethod::ALL {
        let forget = Forget::all_but(kept.iter().copied()).method(method);
        let right = theory(formula).forget(&forget, &Options::new()).unwrap();
        let left = theory(&format!("!({formula})")).forget(&forget.left(true), &Options::new());
        assert!(means(right.formula(), expected), "{method} gives {right}");
        assert!(means(&!left.unwrap().formula(), expected), "{method}");
    }
}

const MANY: [&str; 2] = ["p & q & r", "s -> p | q"];
const CONTRADICTIONS: &str = "p1 & !p1 & p2 & !p2 & p3 & !p3";
const RESOLVED: &str = "!(d & e) & (a -> d) & (a | c) & e";

#[test]
fn craig_interpolants() {
    let basic = entailment("p & q1", "q2 -> p");
    assert_interpolants(&basic, &["p"]);
    assert!(["false", "true", "!p"].iter().all(|claim| !accepts(&basic, claim, &Options::new())));
    assert_interpolants(&entailment("p & !p", "q"), &["false"]);
    let anything = entailment(CONTRADICTIONS, "p1 | !p1 | p2 | !p2 | p3 | !p3");
    assert_interpolants(&anything, &["true", "false", "p2", "p1 ^ p3", "p1 -> p2 & !p3"]);
    let many = entailment(MANY[0], MANY[1]);
    assert_interpolants(&many, &["p & q", "p", "q", "p | q"]);
    assert!(means(&interpolant(&many, &by(System::Strongest)), "p & q"));
    assert!(means(&interpolant(&many, &by(System::Weakest)), "p | q"));
}

#[test]
fn an_atom_that_a_formula_does_not_depend_on() {
    let formula = "(p -> q & r) & (p | q) & (q -> r)";
    assert_interpolants(&entailment(formula, &formula.replace('p', "p'")), &["q & r"]);
    let found = theory(formula).forget(&Forget::inessential(), &Options::new()).unwrap();
    assert_eq!(found.to_string(), "q & r");
}

#[test]
fn craig_lyndon_interpolants() {
    let problem = entailment("(p -> q) & (r -> p | q) & t", "(p -> q & t) & (q & s -> t)");
    let (lyndon, other) = (Options::new().lyndon(true), "(p -> q & t) & (q -> t)");
    assert!(accepts(&problem, "(p -> q) & t", &lyndon));
    assert!(accepts(&problem, other, &Options::new()) && !accepts(&problem, other, &lyndon));
    assert!(means(&interpolant(&problem, &by(System::Strongest).lyndon(true)), "(p -> q) & t"));
    for &system in System::ALL.iter().filter(|&&system| system != System::Hkpym) {
        let found = interpolant(&problem, &by(system).lyndon(true));
        assert!(problem.check(&[found], &lyndon).unwrap().is_none(), "{system}");
    }
}

#[test]
fn uniform_interpolants() {
    assert_uniform("p & q1", &["p"], "p");
    assert_uniform("p & !p", &[], "false");
    assert_uniform(CONTRADICTIONS, &["p1", "p2", "p3"], "false");
    assert_uniform(MANY[0], &["p", "q"], "p & q");
    assert_uniform("(p | q) & !p", &["p"], "!p");
}

#[test]
fn beth_definitions() {
    let cases: [(&str, &[&str], &[&str]); 4] = [
        ("p <-> q", &["q"], &["q"]),
        ("(p -> q & r) & (q & s -> p) & (r -> s)", &["q", "r"], &["q & r"]),
        ("(p -> q & r) & (q | r -> p)", &["q", "r"], &["q & r", "q", "r", "q | r"]),
        ("p", &[], &["true"]),
    ];
    for (formula, using, definitions) in cases {
        let primed = formula.replace('p', "p'").replace('s', "s'");
        let reduction = entailment(&format!("({formula}) & p"), &format!("({primed}) -> p'"));
        assert_interpolants(&reduction, definitions);
        let found = theory(formula).define(&parse("p"), using.iter().copied(), &Options::new());
        let found = found.unwrap().definition().unwrap();
        assert!(definitions.iter().any(|one| means(&found, one)), "{found}");
    }
}

#[test]
fn quantifier_elimination() {
    assert!(means(&parse("exists q. (p -> q) & (q -> r)"), "p -> r"));
    assert!(means(&parse("forall r. exists q. (p -> q) & (q -> r)"), "!p"));
    assert_uniform("(p -> q) & (q -> r)", &["p", "r"], "p -> r");
}

#[test]
fn a_separator_from_a_pair_of_complementary_literals() {
    let options = by(System::Dnf).effort(Effort::Fast);
    let mut found = [MANY[0], "q & p & r"]
        .map(|cube| Problem::from_formulas([cube, "s & !p & !q"]).unwrap())
        .map(|problem| interpolant(&problem, &options).to_string());
    found.sort();
    assert_eq!(found, ["p", "q"]);
}

/// The chapter calls this the interpolant for a and d, which are the atoms that it forgets.
#[test]
fn uniform_interpolation_by_resolution() {
    assert_uniform(RESOLVED, &["a", "c", "e"], "(a | c) & e & (!a | !e)");
    assert_uniform(RESOLVED, &["c", "e"], "e & c");
}

#[test]
fn the_annotated_resolution_proof() {
    let conclusion = "(b -> c) & (d -> f)";
    assert_interpolants(&entailment(RESOLVED, conclusion), &["c & !d"]);
    // The atoms a to f are the numbers 1 to 6.
    let mut problem = Problem::new();
    problem.add_clauses([vec![-4, -5], vec![-1, 4], vec![1, 3], vec![5]]).unwrap();
    problem.add_clauses([[2, 4], [2, -6], [-3, 4], [-3, -6]]).unwrap();
    let lrat = b"9 1 4 0 3 7 0\n10 4 0 9 2 0\n11 -5 0 10 1 0\n12 0 4 11 0\n";
    let proof = problem.read_proof(Source::bytes("proof", lrat), &Options::new()).unwrap();
    let text = problem.explain(Some(&proof), &by(System::Hkpym)).unwrap().unwrap().to_string();
    let rows = text.lines().filter(|line| line.contains(" upon "));
    let separators: Vec<Formula> =
        rows.map(|row| parse(row.rsplit("  ").next().unwrap())).collect();
    assert_eq!(separators.len(), 4, "{text}");
    for (separator, expected) in separators.iter().zip(["3", "3", "3 & !4", "3 & !4"]) {
        assert!(means(separator, expected), "{text}");
    }
}

#[test]
fn tableaux() {
    let separator = |left: &str, right: &str| {
        let problem = Problem::from_formulas([left, right]).unwrap();
        let explained = problem.explain(None, &by(System::Tableau)).unwrap().unwrap();
        let found = interpolant(&problem, &by(System::Tableau));
        assert!(means(&found, &explained.interpolant().to_string()));
        (found, explained.to_string().matches("closed by").count())
    };
    let (peirce, branches) = separator("((p & !q) | p) & !p", "true");
    assert!(means(&peirce, "false") && branches == 2);
    let (steps, branches) = separator("(p & q) & r", "(!p | !q) & !s");
    assert!(means(&steps, "p & q") && branches == 2);
    let complex = separator("d & (!d | (a & (b | c)))", "(b & (!b | (!a & !e))) | (!b & !c)").0;
    assert!(means(&complex, "a & (b | c)"));
    // The order of the conjuncts decides between the two tableaux.
    assert!(means(&separator("a & (b & c)", "(!a & !d) & (!b & !d)").0, "a"));
    assert!(means(&separator("a & (b & c)", "(!b & !d) & (!a & !d)").0, "b"));
}
