//! Seeded scripts against truth tables.

use std::collections::BTreeSet;
use std::fmt::Write;

use craig::{Effort, System};
use craig_smt::{Dialect, Settings};
use fastrand::Rng;

use crate::answers_with;
use crate::oracle::{FUNCTIONS, Sexp, Table, parse, variable};

fn term(rng: &mut Rng, depth: u8) -> String {
    let var = rng.u8(..6);
    if depth == 0 || rng.u8(..8) == 0 {
        return if rng.u8(..30) == 0 { rng.bool().to_string() } else { format!("v{var}") };
    }
    let (kind, some) = (rng.usize(..15), rng.usize(2..4));
    let mut terms = |n| (0..n).map(|_| term(rng, depth - 1)).collect::<Vec<_>>().join(" ");
    match kind {
        0 => {
            format!("(let ((v{var} {}) (v{} {})) {})", terms(1), (var + 1) % 6, terms(1), terms(1))
        }
        1 => format!("({} ((v{var} Bool)) {})", ["forall", "exists"][some - 2], terms(1)),
        2 => format!("(f {})", terms(2)),
        3 => format!("(g {})", terms(3)),
        4 => format!("(ite {})", terms(3)),
        5 | 6 => format!("(not {})", terms(1)),
        _ => {
            let names = ["and", "or", "or", "xor", "=>", "=>", "=", "distinct"];
            format!("({} {})", names[kind - 7], terms(some))
        }
    }
}

#[derive(Clone)]
struct Member {
    term: Sexp,
    name: Option<String>,
    group: Option<u8>,
    /// How a request may refer to it alone.
    reference: String,
}

fn conjunction<'a>(members: impl IntoIterator<Item = &'a Member>) -> Table {
    members.into_iter().fold(!0, |all, member| all & member.term.table())
}

/// Checks one answer.
type Check = Box<dyn Fn(&Sexp)>;

#[derive(Default)]
struct Script {
    text: String,
    checks: Vec<Check>,
    members: Vec<Member>,
    refutations: usize,
}

impl Script {
    fn ask(&mut self, command: &str, check: impl Fn(&Sexp) + 'static) {
        self.text += command;
        self.checks.push(Box::new(check));
    }

    fn assert(&mut self, rng: &mut Rng) {
        let text = term(rng, 2);
        let name = rng.bool().then(|| format!("n{}", self.members.len()));
        let group = rng.bool().then(|| rng.u8(..3));
        let named = name.as_ref().map_or(String::new(), |name| format!(":named {name}"));
        let grouped = group.map_or(String::new(), |g| format!(":interpolation-group g{g}"));
        writeln!(self.text, "(assert (! {text} {grouped} {named} :weight 1))").unwrap();
        let reference = name.clone().unwrap_or_else(|| text.clone());
        self.members.push(Member { term: parse(&text).remove(0), name, group, reference });
    }

    fn check(&mut self, rng: &mut Rng) {
        let assumed: Vec<String> = (0..rng.u8(..3)).map(|_| term(rng, 1)).collect();
        let assumptions = parse(&assumed.join(" ")).into_iter();
        let assumptions = assumptions.map(|term| Member {
            term,
            name: None,
            group: None,
            reference: String::new(),
        });
        let all: Vec<Member> = self.members.iter().cloned().chain(assumptions).collect();
        let (models, asserted) = (conjunction(&all), conjunction(&self.members));
        self.ask(&format!("(check-sat-assuming ({}))", assumed.join(" ")), move |answer| {
            assert_eq!(answer.name(), if models == 0 { "unsat" } else { "sat" });
        });
        if models != 0 {
            let probe = term(rng, 3);
            return self.ask(&format!("(get-value (v0 v1 v2 v3 v4 v5 {probe}))"), move |answer| {
                let pairs = answer.items().iter().map(Sexp::items);
                assert_ne!(pairs.fold(models, |rows, p| rows & !(p[0].table() ^ p[1].table())), 0);
            });
        }
        self.refutations += 1;
        self.ask("(get-unsat-assumptions)", move |answer| {
            assert_eq!(answer.items().iter().fold(asserted, |rows, a| rows & a.table()), 0);
        });
        let members = all.clone();
        self.ask("(get-unsat-core)", move |answer| {
            let in_core = |name: &String| answer.items().iter().any(|item| item.name() == name);
            assert_eq!(
                conjunction(members.iter().filter(|m| m.name.as_ref().is_none_or(in_core))),
                0
            );
        });
        if let Some(group) = all.iter().find_map(|member| member.group) {
            let nodes = all.iter().map(|m| usize::from(m.group != Some(group))).collect();
            let check = tree_check(all.clone(), nodes, vec![1]);
            self.ask(&format!("(get-interpolant (g{group}))"), move |answer| {
                check(&Sexp::List(vec![answer.clone()]));
            });
        }
        self.request_tree(all, rng);
    }

    fn request_tree(&mut self, all: Vec<Member>, rng: &mut Rng) {
        let (form, parents) = rng
            .choice([
                ("(and <0>) (and <1>) (and <2>) (and <3>)", [1, 2, 3]),
                ("(<0>) (<1>) (<2>)", [1, 2, 3]),
                ("(and <0>) ((and <1>)) ((and <2>)) (and <3>)", [3, 3, 3]),
                ("(and <0>) ((and <1>) (and <2>)) (and <3>)", [3, 2, 3]),
                ("(and <0>) ((and <1>)) (and <2>) (and <3>)", [2, 2, 3]),
            ])
            .unwrap();
        // A term would be ambiguous if another member could be equal to it.
        let is_unique =
            |m: &Member| all.iter().filter(|o| o.term.table() == m.term.table()).count() == 1;
        let can_refer = |m: &Member| {
            m.name.is_some()
                || (is_unique(m) && !m.reference.is_empty() && !m.reference.starts_with("(and"))
        };
        let nodes: Vec<usize> =
            all.iter().map(|m| if can_refer(m) { rng.usize(..4) } else { 3 }).collect();
        let request = (0..4).fold(form.to_owned(), |request, node| {
            let here = all.iter().zip(&nodes).filter(|&(m, &at)| at == node && can_refer(m));
            let references: Vec<&str> = here.map(|(m, _)| m.reference.as_str()).collect();
            request.replace(&format!("<{node}>"), &references.join(" "))
        });
        self.ask(
            &format!("(get-interpolants {request})"),
            tree_check(all, nodes, parents.to_vec()),
        );
    }
}

/// `parents` lists all nodes but the root, which is the last.
fn tree_check(members: Vec<Member>, nodes: Vec<usize>, parents: Vec<usize>) -> impl Fn(&Sexp) {
    move |answer| {
        let found = answer.items();
        assert_eq!(found.len(), parents.len(), "{answer:?}");
        let placed = || members.iter().zip(nodes.iter().copied());
        for node in 0..=parents.len() {
            let own = conjunction(placed().filter(|&(_, at)| at == node).map(|(m, _)| m));
            let children = found.iter().zip(&parents).filter(|&(_, &parent)| parent == node);
            let premise = children.fold(own, |all, (child, _)| all & child.table());
            assert_eq!(premise & !found.get(node).map_or(0, Sexp::table), 0);
        }
        for (node, interpolant) in found.iter().enumerate() {
            let is_below = |at| {
                std::iter::successors(Some(at), |&at| parents.get(at).copied()).any(|at| at == node)
            };
            for below in [true, false] {
                let side = placed().filter(|&(_, at)| is_below(at) == below);
                let signature: BTreeSet<String> =
                    side.flat_map(|(m, _)| m.term.variables()).collect();
                assert!(interpolant.variables().is_subset(&signature));
            }
        }
    }
}

fn script(rng: &mut Rng) -> Script {
    let (mut script, mut levels) = (Script::default(), Vec::new());
    (0..6).for_each(|index| write!(script.text, "(declare-const v{index} Bool)").unwrap());
    script.text += FUNCTIONS;
    for _ in 0..30 {
        match rng.u8(..10) {
            0 | 1 => {
                let count = rng.usize(..3);
                levels.extend(vec![script.members.len(); count]);
                write!(script.text, "(push {count})").unwrap();
            }
            2 if !levels.is_empty() => {
                let kept = rng.usize(..levels.len());
                write!(script.text, "(pop {})", levels.len() - kept).unwrap();
                script.members.truncate(levels[kept]);
                levels.truncate(kept);
            }
            2..=4 => script.check(rng),
            _ => script.assert(rng),
        }
    }
    script
}

#[test]
fn answers_agree_with_truth_tables() {
    assert_eq!(parse("(and v0 (not v5))")[0].table(), variable(0) & !variable(5));
    let mut refutations = 0;
    for mut rng in (0..150).map(Rng::with_seed) {
        let settings = Settings {
            dialect: rng.choice([Dialect::Auto, Dialect::OpenSmt, Dialect::Bitwuzla]).unwrap(),
            system: *rng.choice(System::ALL).unwrap(),
            effort: rng.choice([Effort::Fast, Effort::Normal]).unwrap(),
            ..Settings::default()
        };
        let script = script(&mut rng);
        let text = answers_with(script.text.as_bytes(), &settings);
        assert!(!text.contains("(error"), "{}\n{text}", script.text);
        let answers = parse(&text);
        assert_eq!(answers.len(), script.checks.len());
        script.checks.iter().zip(&answers).for_each(|(check, answer)| check(answer));
        refutations += script.refutations;
    }
    assert!(refutations > 200, "only {refutations} refutations");
}
