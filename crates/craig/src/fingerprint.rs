//! Hashes of structure, which agree wherever `==` on formulas does.

use std::hash::{BuildHasher, Hash, Hasher};

use craig_logic::{Edge, Node, NodeId, Workspace};
use rustc_hash::FxBuildHasher;

use crate::Formula;

/// A hash for each node of a store, worked out when one is first asked for.
#[derive(Default)]
pub(crate) struct Fingerprints(Vec<u64>);

impl Fingerprints {
    fn of(&mut self, workspace: &Workspace, root: Edge) -> u64 {
        for id in (self.0.len()..=root.node().index()).map(NodeId::new) {
            self.0.push(match workspace.circuit.node(id) {
                Node::False => 0,
                Node::Input(var) => FxBuildHasher.hash_one(workspace.vocabulary.atom(var)),
                Node::And(a, b) => {
                    // A gate is the same whichever operand was written first.
                    let (a, b) = (self.known(a), self.known(b));
                    FxBuildHasher.hash_one((a.min(b), a.max(b)))
                }
            });
        }
        self.known(root)
    }

    fn known(&self, edge: Edge) -> u64 {
        edge.apply(self.0[edge.node().index()])
    }
}

/// Equal formulas hash alike, whatever their stores. A store hashes each of its gates only once.
impl Hash for Formula {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let mut guard = self.store().lock();
        let contents = &mut *guard;
        let fingerprint = contents.fingerprints.of(&contents.workspace, self.edge());
        drop(guard);
        state.write_u64(fingerprint);
    }
}
