//! Atoms that stand for formulas.

use craig_logic::{Circuit, Cnf, Edge, Lit, NodeId, Var};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Session;
use crate::store::edges;
use crate::{Atom, Formula, Result};

impl Session {
    /// Adds to `part` that each atom equals its formula, in fewer clauses and auxiliaries than
    /// [`add_formula`](Self::add_formula) takes. Give all that share gates in one call.
    ///
    /// [`search_in_cones`](Self::search_in_cones) can skip them if no scope is open and the atoms
    /// are distinct and occur nowhere yet.
    ///
    /// ```
    /// let mut session = craig::Session::new();
    /// session.search_in_cones(true);
    /// session.define(0, &[(3.into(), "1 ^ 2".parse()?), (4.into(), "1 & 2".parse()?)])?;
    /// let craig::Answer::Satisfiable(model) = session.solve_literals(&[(0, 4)])? else { panic!() };
    /// assert_eq!(model.to_string(), "1 2 -3 4");
    /// # Ok::<(), craig::Error>(())
    /// ```
    pub fn define(&mut self, part: usize, definitions: &[(Atom, Formula)]) -> Result<()> {
        self.end_query();
        self.use_part(part)?;
        let store = self.store.clone();
        let formulas = store.adopt_all(definitions.iter().map(|(_, formula)| formula));
        let (mut contents, mut circuit) = (store.lock(), Circuit::new());
        let database = &mut self.database;
        let mut var_of = |var: Var| database.lit_of(var.positive()).var();
        let input = |circuit: &mut Circuit, var| circuit.input(var_of(var));
        let roots = circuit.import_with(&contents.workspace.circuit, &edges(&formulas), input);
        let vocabulary = &mut contents.workspace.vocabulary;
        let heads: Vec<Var> =
            definitions.iter().map(|(atom, _)| var_of(vocabulary.intern(atom))).collect();
        drop(contents);
        let mut seen = FxHashSet::default();
        let are_new = heads.iter().all(|&var| {
            database.is_definable(var) && circuit.find_input(var).is_none() && seen.insert(var)
        });

        // A gate's variable is the first atom that stands for it.
        let mut lits: FxHashMap<NodeId, Lit> = FxHashMap::default();
        for (root, head) in
            roots.iter().zip(&heads).filter(|(root, _)| circuit.operands(**root).is_some())
        {
            lits.entry(root.node()).or_insert(head.lit(!root.is_negated()));
        }
        let lit_of = |lits: &FxHashMap<NodeId, Lit>, edge: Edge| {
            circuit.as_literal(edge).unwrap_or_else(|| lits[&edge.node()] ^ edge.is_negated())
        };
        let mut groups: Vec<Cnf> = Vec::new();
        for definition in circuit.definitions(&roots) {
            let gate = *lits
                .entry(definition.gate.node())
                .or_insert_with(|| database.auxiliary().positive());
            let mut clauses = Cnf::new();
            for (cover, head) in definition.covers.iter().zip([!gate, gate]) {
                for cube in cover {
                    clauses.push_iter(
                        [head].into_iter().chain(cube.iter().map(|&e| !lit_of(&lits, e))),
                    );
                }
            }
            groups.push(clauses);
        }
        for (&root, head) in roots.iter().zip(heads) {
            if root.is_constant() {
                groups.push(Cnf::from_iter([[head.lit(root == Edge::TRUE)]]));
            } else if let (head, other) = (head.positive(), lit_of(&lits, root))
                && head != other
            {
                groups.push(Cnf::from_iter([[head, !other], [!head, other]]));
            }
        }
        for clauses in groups {
            if are_new {
                database.define(part, &clauses);
            } else {
                clauses.iter().for_each(|clause| database.add(part, clause));
            }
        }
        Ok(())
    }
}
