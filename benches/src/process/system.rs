//! What the standard library lacks: process groups, signals and resource usage.
#![allow(unsafe_code)]

use std::os::unix::process::CommandExt;
use std::process::Command;
use std::{fs, io, mem};

use super::Ending;
use crate::error::{Error, Result};

/// What the kernel says of a child that has ended, and of the children that it waited for.
pub struct Usage {
    pub ending: Ending,
    pub cpu_seconds: f64,
    pub peak_bytes: u64,
}

/// Calls `handler` on SIGINT, on SIGTERM, and on SIGHUP unless that is ignored, as under `nohup`.
pub fn on_termination(handler: impl FnMut() + Send + 'static) -> Result {
    // SAFETY: ignoring a signal installs no code.
    let ignore_hangup = || unsafe { libc::signal(libc::SIGHUP, libc::SIG_IGN) };
    let was_ignored = ignore_hangup() == libc::SIG_IGN;
    ctrlc::set_handler(handler).map_err(|error| Error::Failed(error.to_string()))?;
    if was_ignored {
        ignore_hangup();
    }
    Ok(())
}

/// Puts this process out of reach of the signals for its parent's group.
pub fn leave_group() {
    // SAFETY: the call takes no pointer.
    unsafe { libc::setpgid(0, 0) };
}

/// Starts `command` as the leader of a new process group, and returns its id.
pub fn fork_group(command: &mut Command) -> io::Result<i32> {
    // A hook forces a true fork. The child of a vfork would start with our whole peak, the pages
    // of this executable included.
    // SAFETY: the hook does nothing.
    unsafe { command.pre_exec(|| Ok(())) };
    Ok(command.process_group(0).spawn()?.id() as i32)
}

pub fn kill_group(leader: i32) {
    // SAFETY: the call takes no pointer.
    unsafe { libc::killpg(leader, libc::SIGKILL) };
}

pub fn wait(child: i32) -> io::Result<Usage> {
    // SAFETY: `rusage` is a struct of integers.
    let (mut status, mut usage) = (0, unsafe { mem::zeroed::<libc::rusage>() });
    // SAFETY: both pointers are to live locals of the right types.
    while unsafe { libc::wait4(child, &raw mut status, 0, &raw mut usage) } < 0 {
        let error = io::Error::last_os_error();
        if error.kind() != io::ErrorKind::Interrupted {
            return Err(error);
        }
    }
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    let unit = if cfg!(target_vendor = "apple") { 1 } else { 1024 };
    Ok(Usage {
        ending: if libc::WIFEXITED(status) {
            Ending::Exit(libc::WEXITSTATUS(status))
        } else {
            Ending::Signal(libc::WTERMSIG(status))
        },
        cpu_seconds: seconds(usage.ru_utime) + seconds(usage.ru_stime),
        peak_bytes: usage.ru_maxrss as u64 * unit,
    })
}

/// The resident memory of a process and its descendants; zero where there is no `/proc`.
pub fn resident_bytes(root: i32) -> u64 {
    let (mut pending, mut pages) = (vec![root.to_string()], 0);
    while let Some(id) = pending.pop() {
        let sizes = fs::read_to_string(format!("/proc/{id}/statm")).unwrap_or_default();
        pages += sizes.split(' ').nth(1).and_then(|count| count.parse().ok()).unwrap_or(0);
        for thread in fs::read_dir(format!("/proc/{id}/task")).into_iter().flatten().flatten() {
            let children = fs::read_to_string(thread.path().join("children")).unwrap_or_default();
            pending.extend(children.split_whitespace().map(str::to_owned));
        }
    }
    // SAFETY: the call takes no pointer.
    pages * unsafe { libc::sysconf(libc::_SC_PAGESIZE) } as u64
}
