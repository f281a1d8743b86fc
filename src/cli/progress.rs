//! The progress line of a long run.

use std::ops::ControlFlow;
use std::sync::Mutex;
use std::time::Duration;

use super::console::Stderr;
use crate::base::Progress;
use crate::report::{stop, wording};

const QUIET_START: Duration = Duration::from_secs(1);
const REDRAW_INTERVAL: Duration = Duration::from_millis(200);
const LOG_INTERVAL: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Display {
    /// One line, redrawn.
    Line,
    /// A new line each time.
    Log,
}

pub fn watcher(stderr: Stderr, display: Display) -> impl Fn(&Progress) -> ControlFlow<()> + Send + Sync {
    let interval = if display == Display::Log { LOG_INTERVAL } else { REDRAW_INTERVAL };
    let last_shown = Mutex::new(Progress::default());
    move |now| {
        if let Ok(mut last) = last_shown.try_lock()
            && now.elapsed >= QUIET_START.max(last.elapsed + interval)
        {
            match display {
                Display::Line => stderr.redraw(&line(&last, now)),
                Display::Log => stderr.print(&(line(&last, now) + "\n")),
            }
            *last = *now;
        }
        ControlFlow::Continue(())
    }
}

fn line(last: &Progress, now: &Progress) -> String {
    let states = |progress: &Progress| progress.markings + progress.estimates;
    let rate = states(now).saturating_sub(states(last)) as f64 / (now.elapsed - last.elapsed).as_secs_f64();
    let mut parts = stop::tally(now);
    if rate >= 1.0 {
        parts.push(format!("{}/s", wording::number(rate as u64)));
    }
    parts.push(wording::bytes(now.memory));
    format!("{:>3} s  {}: {}", now.elapsed.as_secs(), stop::activity(now.phase), parts.join(", "))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Phase;

    #[test]
    fn the_rate_is_that_since_the_last_line() {
        let last = Progress { markings: 1000, elapsed: Duration::from_secs(1), ..Progress::default() };
        let elapsed = Duration::from_secs(3);
        let now = Progress { phase: Phase::Searching, markings: 4000, estimates: 20, memory: 5 << 20, elapsed, ..last };
        assert_eq!(line(&last, &now), "  3 s  searching: 4,000 markings, 20 estimates, 1,510/s, 5M");
    }
}
