//! The loop that runs a schedule: a discrete-event simulation whose events are real turns.
//!
//! Time here is counted work. Each turn is due at its start plus the work that it is given, and
//! reports are read in the order in which they are due, whenever the threads finish them. Every
//! decision thus sees the same board on any number of threads and under any load. No thread waits
//! for another: whichever finishes the turn that is due next reads the reports and hands out turns.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use craig_logic::Interrupt;

use super::auction::{Claim, Market, Use};
use super::schedule::{Input, PREPARATIONS, Row, Schedule, preparation_of};
use crate::engines::{Bid, Board, Context, Engine, Report, Turn};
use crate::run::tuning::cost::TURN;
use crate::run::tuning::threads::WORK_PER_CLAUSE;
use crate::run::{Halt, Rate, Stage, scaled};

pub(super) struct Timeline<'a> {
    context: Context<'a>,
    board: Board,
    /// One for each of the [`PREPARATIONS`], and then for each row of the schedule that is switched on.
    slots: Vec<Slot<'a>>,
    /// The turns that no thread has taken yet.
    queue: Vec<Job<'a>>,
    /// Whether to stop as soon as there is a proof.
    only_proves: bool,
    clock: u64,
    /// The number of turns handed out, which identifies the latest.
    tickets: u64,
    stages: Vec<Stage>,
    halt: Option<Halt>,
}

/// A row's engine, and what it has had so far.
struct Slot<'a> {
    row: &'static Row,
    rate: Rate,
    state: State<'a>,
    /// The work of its finished turns, and of preparing its solvers.
    used: u64,
    /// Stops this engine alone.
    interrupt: Interrupt,
}

enum State<'a> {
    Waiting(Box<dyn Engine + 'a>),
    Busy(Booking, Option<Finished<'a>>),
    Over,
}

/// The place of a turn on the timeline.
#[derive(Clone, Copy)]
struct Booking {
    slot: usize,
    ticket: u64,
    start: u64,
    due: u64,
    bid: Bid,
    rank: Option<f64>,
    /// The most work that the turn should take, which no other may be promised meanwhile.
    reserved: u64,
    /// The slot that pays for the turn.
    payer: usize,
}

/// A turn that any thread may take.
struct Job<'a> {
    booking: Booking,
    engine: Box<dyn Engine + 'a>,
    turn: Turn,
    board: Board,
}

/// A turn that has been taken.
struct Finished<'a> {
    /// Absent if the engine has nothing more to do.
    engine: Option<Box<dyn Engine + 'a>>,
    report: Report,
    duration: Duration,
}

impl<'a> Job<'a> {
    fn run(mut self) -> (Booking, Finished<'a>) {
        let start = Instant::now();
        let mut report = self.engine.advance(self.turn, &self.board);
        report.work += TURN;
        let engine = (!report.is_over).then_some(self.engine);
        (self.booking, Finished { engine, report, duration: start.elapsed() })
    }
}

impl<'a> Slot<'a> {
    fn new(row: &'static Row, rate: Rate, context: &Context<'a>) -> Self {
        let interrupt = context.interrupt.child();
        let engine = (row.start)(Context { interrupt: interrupt.clone(), ..context.clone() });
        Self { row, rate, state: State::Waiting(engine), used: 0, interrupt }
    }

    fn booking(&self) -> Option<&Booking> {
        if let State::Busy(booking, _) = &self.state { Some(booking) } else { None }
    }

    /// What the engine offers, if it is waiting for a turn.
    fn bid(&self, board: &Board) -> Option<Bid> {
        if let State::Waiting(engine) = &self.state { engine.bid(board) } else { None }
    }
}

fn lock<'m, 'a>(timeline: &'m Mutex<Timeline<'a>>) -> MutexGuard<'m, Timeline<'a>> {
    timeline.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Takes turns while there are any, and calls in other threads for those that it cannot take at once.
fn work<'s>(timeline: &'s Mutex<Timeline<'_>>, scope: &rayon::Scope<'s>) {
    let mut guard = lock(timeline);
    while let Some(job) = guard.next_job() {
        if !guard.queue.is_empty() {
            scope.spawn(|scope| work(timeline, scope));
        }
        drop(guard);
        let (booking, finished) = job.run();
        guard = lock(timeline);
        guard.hand_in(booking, finished);
    }
}

impl<'a> Timeline<'a> {
    pub(super) fn new(
        context: Context<'a>,
        schedule: Schedule,
        only_proves: bool,
        board: Board,
    ) -> Self {
        let slot =
            |row: &'static Row| Some(Slot::new(row, (row.rate)(context.parameters())?, &context));
        let slots = PREPARATIONS.iter().chain(schedule).filter_map(slot).collect();
        let (queue, stages) = (Vec::new(), Vec::new());
        Self { context, board, slots, queue, only_proves, clock: 0, tickets: 0, stages, halt: None }
    }

    /// Runs until no engine wants or may have another turn. Returns the final board and the stages.
    pub(super) fn run(mut self) -> (Board, Vec<Stage>, Option<Halt>) {
        let (workers, clauses) = (self.context.workers, self.context.cut.cnf().len());
        self.hand_out_turns();
        // Threads are started only once there is enough to do for several.
        let pool = loop {
            let size = clauses + (self.clock / WORK_PER_CLAUSE) as usize;
            if let Some(pool) = (self.queue.len() > 1).then(|| workers.pool(size)).flatten() {
                break Some(pool);
            }
            let Some(job) = self.next_job() else { break None };
            let (booking, finished) = job.run();
            self.hand_in(booking, finished);
        };
        if let Some(pool) = pool {
            let shared = Mutex::new(self);
            pool.scope(|scope| work(&shared, scope));
            self = shared.into_inner().unwrap_or_else(PoisonError::into_inner);
        }
        (self.board, self.stages, self.halt)
    }

    /// The waiting turn that is due first.
    fn next_job(&mut self) -> Option<Job<'a>> {
        let order = |&at: &usize| (self.queue[at].booking.due, self.queue[at].booking.slot);
        let first = (0..self.queue.len()).min_by_key(order)?;
        Some(self.queue.swap_remove(first))
    }

    fn bookings(&self) -> impl Iterator<Item = &Booking> {
        self.slots.iter().filter_map(Slot::booking)
    }

    /// Files a finished turn, and reads every report that no unfinished turn is due before.
    fn hand_in(&mut self, booking: Booking, finished: Finished<'a>) {
        match &mut self.slots[booking.slot].state {
            State::Busy(booked, tray) if booked.ticket == booking.ticket => *tray = Some(finished),
            // The engine was dropped meanwhile.
            _ => return,
        }
        while let Some((_, index)) = self.bookings().map(|next| (next.due, next.slot)).min() {
            let State::Busy(booking, tray) = &mut self.slots[index].state else { return };
            let Some(finished) = tray else { return };
            let end = booking.start + finished.report.work;
            if end > booking.due {
                // The turn took longer than it was given, so others may be due before it.
                booking.due = end;
            } else if let (booking, Some(finished)) = (*booking, tray.take()) {
                self.clock = self.clock.max(end);
                self.read(booking, finished);
                self.hand_out_turns();
            }
        }
    }

    /// Puts the findings of a turn on the board, and restarts the engines whose input they replace.
    fn read(&mut self, booking: Booking, Finished { engine, report, duration }: Finished<'a>) {
        let (Report { work, findings, .. }, old) = (report, self.board.clone());
        let (name, clock, estimate) =
            (self.slots[booking.slot].row.name, self.clock, booking.bid.estimate);
        log::trace!(
            "at {clock}: {name} ({}) did {work} in {duration:.1?}, expecting {estimate:?} gates",
            booking.slot
        );
        self.slots[booking.slot].state = engine.map_or(State::Over, State::Waiting);
        self.slots[booking.payer].used += work;
        self.board.ledger.charge(work);
        self.halt = self.board.post(findings, clock, &self.context).err();
        if let Some(stage) = self.stages.iter_mut().find(|stage| stage.name == name) {
            stage.extend(duration, work, self.board.gates());
        }
        for index in 0..self.slots.len() {
            let Slot { row, rate, .. } = self.slots[index];
            if row.input.differs(&old, &self.board) {
                self.dismiss(index);
                self.slots[index] = Slot::new(row, rate, &self.context);
            }
        }
    }

    /// Drops an engine. A turn that it is taking is stopped, and is charged for its time so far.
    fn dismiss(&mut self, index: usize) {
        let slot = &mut self.slots[index];
        if let State::Busy(booking, _) = std::mem::replace(&mut slot.state, State::Over) {
            slot.interrupt.raise();
            self.queue.retain(|job| job.booking.slot != index);
            self.board.ledger.charge(self.clock - booking.start);
        }
    }

    /// The terms on which turns are handed out now. The turns under way count as paid.
    fn market(&self) -> Market<'a> {
        let Board { mut ledger, is_refuted, .. } = self.board;
        self.bookings().for_each(|booking| ledger.charge(booking.reserved));
        let has_solver = self.slots.iter().any(|slot| slot.row.input == Input::OpenQuestion);
        let (raw, parameters) =
            (self.board.raw.as_ref().map_or(0, |raw| raw.gates()), self.context.parameters());
        let best = self.board.gates().map(|best| {
            raw.clamp(best, scaled(best as u64, parameters.uncompacted_ratio) as usize)
        });
        Market { ledger, best, needs_answer: !is_refuted && !has_solver, parameters }
    }

    /// The preparations that a turn with this `bid` has to wait for.
    fn lacking(&self, bid: Bid) -> impl Iterator<Item = usize> + Clone + use<> {
        let lacking = [0, 1].map(|side| {
            let scope = bid.solvers[side]
                .filter(|&scope| self.board.solvers[scope as usize][side].is_none());
            scope.map(|scope| preparation_of(side, scope))
        });
        lacking.into_iter().flatten()
    }

    fn use_of(&self, slot: &Slot) -> Use {
        let namesakes = self.slots.iter().filter(|other| other.row.name == slot.row.name);
        Use { own: slot.used, stage: namesakes.map(|other| other.used).sum() }
    }

    /// The claim of the engine at `index`, if it wants a turn and can afford one.
    fn claim(&self, index: usize, market: &Market) -> Option<(Bid, Claim)> {
        let (slot, board) = (&self.slots[index], &self.board);
        let bid = slot.bid(board)?;
        let preparation = self.lacking(bid).filter_map(|at| self.slots[at].bid(board)?.indivisible);
        Some((
            bid,
            market.claim(
                slot.rate,
                slot.row.handicap,
                bid,
                self.use_of(slot),
                preparation.sum(),
            )?,
        ))
    }

    /// Stops the turns that have lost their budget, and books those that the auction admits.
    fn hand_out_turns(&mut self) {
        if self.halt.is_some() || self.only_proves && self.board.proof.is_some() {
            return (0..self.slots.len()).for_each(|index| self.dismiss(index));
        }
        // After an interrupt the turns that are under way end by themselves, and still count.
        if self.context.interrupt.is_raised() {
            return;
        }
        let (engines, market) = (PREPARATIONS.len()..self.slots.len(), self.market());
        for index in engines.clone() {
            let slot = &self.slots[index];
            if slot
                .booking()
                .is_some_and(|turn| market.budget(slot.rate, turn.bid) <= self.use_of(slot).stage)
            {
                self.dismiss(index);
            }
        }
        let market = self.market();
        let claims: Vec<(usize, Claim)> =
            engines.filter_map(|index| Some((index, self.claim(index, &market)?.1))).collect();
        let waiting = claims.iter().filter_map(|(_, claim)| claim.rank);
        let horizon = market.horizon(waiting.chain(self.bookings().filter_map(|turn| turn.rank)));
        for (index, _) in claims.iter().filter(|(_, claim)| claim.rank.is_none_or(|r| r <= horizon))
        {
            // Each booking leaves less of the call's work to the next.
            let Some((bid, claim)) = self.claim(*index, &self.market()) else { continue };
            let lacking = self.lacking(bid);
            if lacking.clone().next().is_none() {
                self.book(*index, *index, bid, claim);
            }
            for preparation in lacking.clone() {
                let Some(bid) = self.slots[preparation].bid(&self.board) else { continue };
                // The two sides share the budget, and a step is about half of what a side has left to do.
                let left =
                    claim.left.min(market.ledger.left() / 2) / lacking.clone().count() as u64;
                let work = bid.indivisible.unwrap_or(0) / 2;
                self.book(preparation, *index, bid, Claim { work, left, ..claim });
            }
        }
    }

    /// Gives the engine at `index` a turn, for which `payer` has made the `claim`.
    fn book(&mut self, index: usize, payer: usize, bid: Bid, Claim { work, left, rank }: Claim) {
        let slot = &mut self.slots[index];
        let State::Waiting(engine) = std::mem::replace(&mut slot.state, State::Over) else {
            unreachable!("only a waiting engine bids");
        };
        let reserved = if bid.indivisible.is_some() { left } else { work };
        self.tickets += 1;
        let (ticket, start, due) = (self.tickets, self.clock, self.clock + work);
        let booking = Booking { slot: index, ticket, start, due, bid, rank, reserved, payer };
        slot.state = State::Busy(booking, None);
        let (name, turn) = (slot.row.name, Turn { slice: work, left });
        self.queue.push(Job { booking, engine, turn, board: self.board.clone() });
        if self.stages.iter().all(|stage| stage.name != name) {
            self.stages.push(Stage::new(name, self.board.gates()));
            if !self.context.is_inner {
                log::info!("stage {name}");
                self.context.settings.on_stage.notify(name);
            }
        }
    }
}
