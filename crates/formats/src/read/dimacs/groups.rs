//! Sorting the clauses of a file into its groups, without losing their order in the file.

use std::collections::BTreeMap;
use std::mem;

use craig_logic::Cnf;

/// Plain CNF is the case of group 0 alone.
#[derive(Default)]
pub(super) struct Groups {
    /// The clauses so far of the group that is being read.
    pub current: Cnf,
    number: u32,
    others: BTreeMap<u32, Cnf>,
    /// The file as stretches of one group: its number, and its length after the stretch.
    runs: Vec<(u32, u32)>,
    pub largest: u32,
}

impl Groups {
    #[inline]
    pub fn select(&mut self, number: u32) {
        if number != self.number {
            self.close_run();
            self.current = self.others.remove(&number).unwrap_or_default();
            self.number = number;
            self.largest = self.largest.max(number);
        }
    }

    fn close_run(&mut self) {
        self.runs.push((self.number, self.current.len() as u32));
        self.others.insert(self.number, mem::take(&mut self.current));
    }

    /// Groups 1 to `count`, with the clauses of group 0 after those of the last, and the
    /// position in the file of each of their clauses unless that is the order they are in.
    pub fn finish(mut self, count: u32) -> (Vec<Cnf>, Option<Vec<u32>>) {
        self.close_run();
        let mut groups = vec![Cnf::new(); count as usize + 1];
        for (number, clauses) in self.others {
            groups[number as usize] = clauses;
        }
        let (mut lengths, mut position) = (vec![0; groups.len()], 0);
        let mut runs = Vec::new();
        for (number, end) in self.runs {
            let length = end - mem::replace(&mut lengths[number as usize], end);
            if length > 0 {
                // Wrapping puts group 0 last.
                runs.push((number.wrapping_sub(1), position..position + length));
                position += length;
            }
        }
        let zero = groups.remove(0);
        match &mut groups[count as usize - 1] {
            last if last.is_empty() => *last = zero,
            last => last.append(&zero),
        }
        if runs.is_sorted_by_key(|run| run.0) {
            return (groups, None);
        }
        runs.sort_by_key(|run| run.0);
        (groups, Some(runs.into_iter().flat_map(|run| run.1).collect()))
    }
}
