//! The process that starts one command, holds it to its limits, and measures it.

use std::ffi::OsString;
use std::fs::File;
use std::io;
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use super::system::{self, Usage};
use super::{Ending, Limits, Measurement, STREAMS};
use crate::error::{Error, Result, at};

const POLL: Duration = Duration::from_millis(20);
/// A batch system signals every process of a job, so ours may come just after the command's.
const SIGNAL_SPREAD: Duration = Duration::from_millis(200);

enum Event {
    Ended(io::Result<Usage>, Duration),
    Stop,
}

/// Runs `command` until it ends, passes a limit, or standard input closes.
pub fn supervise(command: &[OsString], directory: &Path, limits: Limits) -> Result<Measurement> {
    let (program, arguments) =
        command.split_first().ok_or_else(|| Error::Usage("no command".to_owned()))?;
    let (sender, events) = mpsc::channel();
    let [on_signal, on_close] = [sender.clone(), sender.clone()];
    system::leave_group();
    system::on_termination(move || _ = on_signal.send(Event::Stop))?;
    thread::spawn(move || {
        _ = io::copy(&mut io::stdin(), &mut io::sink());
        _ = on_close.send(Event::Stop);
    });

    let [stdout, stderr] =
        STREAMS.map(|name| File::create(directory.join(name)).map_err(at(directory)));
    let mut command = Command::new(program);
    command.args(arguments).env("TMPDIR", directory);
    command.stdin(Stdio::null()).stdout(stdout?).stderr(stderr?);
    let start = Instant::now();
    let leader = system::fork_group(&mut command).map_err(at(program.as_ref()))?;
    thread::spawn(move || sender.send(Event::Ended(system::wait(leader), start.elapsed())));
    watch(leader, start, limits, &events)
}

fn watch(
    leader: i32,
    start: Instant,
    limits: Limits,
    events: &Receiver<Event>,
) -> Result<Measurement> {
    let exceeded = |elapsed: Duration, bytes: u64| {
        let memout = (bytes > u64::from(limits.megabytes) << 20).then_some(Ending::Memout);
        memout.or((elapsed.as_secs_f64() > limits.seconds).then_some(Ending::Timeout))
    };
    let (mut is_stopped, mut sampled_peak) = (false, 0);
    let (usage, elapsed) = loop {
        match events.recv_timeout(POLL) {
            Ok(Event::Ended(usage, elapsed)) => break (usage, elapsed),
            Ok(Event::Stop) => is_stopped = true,
            Err(_) => sampled_peak = sampled_peak.max(system::resident_bytes(leader)),
        }
        if is_stopped || exceeded(start.elapsed(), sampled_peak).is_some() {
            system::kill_group(leader);
        }
    };
    // Whatever the command left running would disturb the next one.
    system::kill_group(leader);
    let usage = usage.map_err(|error| Error::Failed(format!("waiting for a child: {error}")))?;
    let peak_bytes = usage.peak_bytes.max(sampled_peak);
    let ending = exceeded(elapsed, peak_bytes).unwrap_or(usage.ending);
    let patience = if matches!(ending, Ending::Signal(_)) { SIGNAL_SPREAD } else { Duration::ZERO };
    if is_stopped || events.recv_timeout(patience).is_ok() {
        return Err(Error::Interrupted);
    }
    let seconds = elapsed.as_secs_f64();
    Ok(Measurement { ending, seconds, cpu_seconds: usage.cpu_seconds, peak_bytes })
}
