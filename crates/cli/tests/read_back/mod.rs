//! Whatever a command writes reads back with the meaning that truth tables demand of it.

use craig::{Atom, Options, Source, Store};
use fastrand::Rng;

use crate::shell::Shell;

const FILES: [&str; 7] = ["r.txt", "r.aig", "r.aag", "r.cnf", "r.txt.bz2", "r.aig.xz", "r.cnf.gz"];

/// Literals, as the position of an atom and its sign.
type Clauses = Vec<Vec<(usize, bool)>>;

/// Six atoms as the inputs and the results spell them.
struct Atoms {
    names: [&'static str; 6],
    /// If the inputs are DIMACS, the comments that name the variables 1 to 6.
    comments: Option<&'static str>,
}

impl Atoms {
    fn quoted(&self, atom: usize) -> String {
        let escaped = self.names[atom].replace('\\', r"\\").replace('"', "\\\"");
        format!("\"{}\"", escaped.replace('\n', r"\n"))
    }

    fn text(&self, clauses: &Clauses) -> String {
        let literal = |&(atom, is_positive): &(usize, bool)| {
            let name = self.comments.map_or_else(|| self.quoted(atom), |_| (atom + 1).to_string());
            [if is_positive { "" } else { "-" }, &name].concat()
        };
        let [between, end] = if self.comments.is_some() { [" ", " 0\n"] } else { [" | ", "\n"] };
        let lines =
            clauses.iter().map(|c| c.iter().map(literal).collect::<Vec<_>>().join(between) + end);
        let head = self.comments.map(|comments| format!("{comments}p cnf 6 {}\n", clauses.len()));
        head.into_iter().chain(lines).collect()
    }

    /// The truth tables of the formulas in each file that `command` writes.
    fn results(&self, shell: &Shell, command: &str) -> Vec<u64> {
        let names = if self.comments.is_some() { "--names" } else { "" };
        let all = FILES.map(|file| {
            shell.run(&format!("craig {command} {names} -o {file}"), 0);
            let options = Options::new().on_warning(|warning| panic!("{warning}"));
            let formulas = Store::new().read(Source::file(&shell.0.path().join(file)), &options);
            let position = |atom: &Atom| match atom.number() {
                Some(number) if self.comments.is_some() => number as usize - 1,
                _ => self.names.iter().position(|&name| name == atom.to_string()).expect(file),
            };
            let table = |formula: &craig::Formula| {
                let holds = |&row: &u64| formula.evaluate(|atom| row >> position(atom) & 1 == 1);
                (0..64).filter(holds).map(|row| 1 << row).sum()
            };
            formulas.unwrap().iter().map(table).collect::<Vec<u64>>()
        });
        assert!(all.iter().all(|tables| *tables == all[0]), "{command}: {all:x?}");
        all[0].clone()
    }
}

/// The truth table of one of the six atoms.
fn column(atom: usize) -> u64 {
    (0..64).filter(|row| row >> atom & 1 == 1).map(|row| 1 << row).sum()
}

fn table(clauses: &Clauses) -> u64 {
    let literal = |&(atom, sign): &(usize, bool)| if sign { column(atom) } else { !column(atom) };
    clauses.iter().fold(!0, |all, clause| all & clause.iter().fold(0, |any, l| any | literal(l)))
}

fn exists(atom: usize, table: u64) -> u64 {
    let low = (table | table >> (1 << atom)) & !column(atom);
    low | low << (1 << atom)
}

fn random_clauses(rng: &mut Rng, count: usize) -> Clauses {
    let mut clause = |_| (0..rng.usize(2..4)).map(|_| (rng.usize(..6), rng.bool())).collect();
    (0..count).map(&mut clause).collect()
}

fn all_results_read_back(atoms: &Atoms, seed: u64) {
    let rng = &mut Rng::with_seed(seed);
    // Atom 0 is the conjunction of atoms 1 and 2, and the theory has every atom.
    let gate = [
        vec![(0, false), (1, true)],
        vec![(0, false), (2, true)],
        vec![(0, true), (1, false), (2, false)],
    ];
    let parts = std::iter::repeat_with(|| {
        let theory =
            [&gate[..], &[vec![(3, true), (4, false), (5, true)]], &random_clauses(rng, 2)];
        [theory.concat(), random_clauses(rng, 4), random_clauses(rng, 5)]
    });
    let (parts, [a, b, c]) = parts
        .map(|parts| (parts.clone(), parts.each_ref().map(table)))
        .find(|&(_, [a, b, c])| a & b & c == 0 && a & b != 0 && b & c != 0)
        .unwrap();
    let [first, second, third] = parts.each_ref().map(|part| atoms.text(part));
    let (target, dropped) = (atoms.quoted(0), [atoms.quoted(1), atoms.quoted(4)].join(","));
    let files =
        [("a", &*first), ("b", &second), ("c", &third), ("target", &target), ("dropped", &dropped)];
    let shell = &Shell::with_files(&files);
    for form in ["circuit", "clauses", "cubes"] {
        let found = atoms.results(shell, &format!("interpolate a b c --form {form}"));
        let &[i, j] = &found[..] else { panic!("{found:?}") };
        assert_eq!([a & !i, i & b & !j, j & c], [0; 3], "{form}");
        for file in FILES {
            assert_eq!(shell.run(&format!("craig check a b c --interpolant {file}"), 0), "valid\n");
        }
        let forget = format!("forget a --drop \"$(cat dropped)\" --form {form}");
        assert_eq!(atoms.results(shell, &format!("{forget} --left")), [!exists(1, exists(4, !a))]);
        assert_eq!(atoms.results(shell, &forget), [exists(1, exists(4, a))], "{form}");
        for file in FILES {
            shell.run(&format!("craig interpolate --entails a {file}"), 0);
        }
    }
    let by_resolution = "forget a --keep \"$(cat dropped)\" --method resolution";
    let projection = [0, 2, 3, 5].into_iter().fold(a, |table, atom| exists(atom, table));
    assert_eq!(atoms.results(shell, by_resolution), [projection]);
    assert_eq!(atoms.results(shell, "forget a --inessential"), [a]);
    assert_eq!(atoms.results(shell, "decompose a").iter().fold(!0, |all, axiom| all & axiom), a);
    let definition = atoms.results(shell, "define a --atom \"$(cat target)\"")[0];
    assert_eq!((a & (definition ^ column(0)), exists(0, definition)), (0, definition));
    let definitions = atoms.results(shell, "define a --all");
    let defines = |&definition: &u64| {
        (0..6).any(|atom| {
            a & (definition ^ column(atom)) == 0 && exists(atom, definition) == definition
        })
    };
    assert!(!definitions.is_empty() && definitions.iter().all(defines));
}

#[test]
fn results_over_names_read_back() {
    all_results_read_back(&Atoms { names: ["c", "p", "aag", "t1", "x1", "I"], comments: None }, 1);
}

#[test]
fn results_over_numbers_and_names_read_back() {
    all_results_read_back(
        &Atoms { names: ["70", "a", "3", "1", "71'", "2000000"], comments: None },
        2,
    );
}

#[test]
fn results_over_odd_names_read_back() {
    let names = ["let", "a, \"b\"\np cnf 1 1", "", " \\3 ", "0", "größe % 1-2"];
    all_results_read_back(&Atoms { names, comments: None }, 3);
}

#[test]
fn results_over_dimacs_variables_and_their_names_read_back() {
    let names = ["fast cache", "twin#2", "twin#3", "2#4", "5", "\"x\", y"];
    let comments = Some("c 1 fast cache\nc 2 twin\nc 3$ twin\nc 4 2\nc 6 \"x\", y\n");
    all_results_read_back(&Atoms { names, comments }, 4);
}

#[test]
fn a_result_with_no_formula_or_a_constant_reads_back() {
    let (atoms, shell) = (Atoms { names: [""; 6], comments: None }, &Shell::with_files(&[]));
    assert_eq!(atoms.results(shell, "define -e 'p | q' --all").len(), 0);
    for form in ["circuit", "clauses", "cubes"] {
        for (formula, table) in [("p & !p", 0), ("p", !0)] {
            let forget = format!("forget -e '{formula}' --drop p --form {form}");
            assert_eq!(atoms.results(shell, &forget), [table]);
        }
    }
}
