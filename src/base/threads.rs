//! The threads that a search runs on.

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::{Diagnostic, Limits};

/// A pool of its own, so that the number of threads can differ from one question to the next.
pub fn thread_pool(limits: &Limits) -> Result<ThreadPool, Diagnostic> {
    ThreadPoolBuilder::new().num_threads(limits.threads.unwrap_or(0)).build().map_err(|error| {
        Diagnostic::error("no-threads", format!("cannot start the threads: {error}"))
            .help("ask for fewer with --threads")
    })
}
