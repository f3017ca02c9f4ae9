//! A session's query as a problem of its own.

use craig_logic::{Cnf, Lit, Part, Var};

use super::Session;
use crate::{Atom, Problem};

impl Session {
    /// The parts as they are now, and while there is an [answer](Self::answer) the assumptions of its
    /// query. That gives a session's interpolants a check or a certificate.
    ///
    /// There are at least two parts. The auxiliaries of formulas become atoms with new names.
    ///
    /// ```
    /// use craig::{Answer, Options, Session};
    ///
    /// let (mut session, options) = (Session::new(), Options::new());
    /// session.add_formula(0, &"p ^ q".parse()?)?;
    /// let query = [(1, "p & q".parse()?)];
    /// let Answer::Unsatisfiable(refutation) = session.solve(&query)? else { panic!() };
    /// let found = refutation.interpolant(&[0], &options)?;
    /// assert!(session.to_problem().check(&[found], &options)?.is_none());
    /// assert!(session.to_problem().check(&["p".parse()?], &options)?.is_some());
    /// # Ok::<(), craig::Error>(())
    /// ```
    pub fn to_problem(&self) -> Problem {
        let (database, known) = (&self.database, &self.store.lock().workspace.vocabulary);
        let atom_of = |var: Var| match database.find_atom(var) {
            Some(atom) => known.atom(atom),
            None => (1..=known.len() + 1)
                .map(|marks| Atom::from(format!("{}{}", "#".repeat(marks), var.index())))
                .find(|name| known.find(name).is_none())
                .expect("there are more candidates than atoms"),
        };
        let mut problem = Problem::new();
        let mut parts = vec![Cnf::new(); self.part_count.max(2)];
        let assumed = self.assumptions.iter().filter(|_| self.status.is_some());
        let units = assumed.map(|(part, lit)| (*part, std::slice::from_ref(lit)));
        for (part, clause) in
            database.owners.iter().copied().zip(database.clauses.iter()).chain(units)
        {
            parts.resize(parts.len().max(part + 1), Cnf::new());
            let renamed =
                |lit: &Lit| lit.with_var(problem.workspace.vocabulary.intern(&atom_of(lit.var())));
            parts[part].push_iter(clause.iter().map(renamed));
        }
        problem.stores.push(self.store.clone());
        problem.parts = parts.into_iter().map(Part::Clauses).collect();
        problem
    }
}
