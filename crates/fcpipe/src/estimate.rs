//! A dry run's estimate, in words.

use fcpipe_pipeline::Estimate;
use indicatif::{DecimalBytes, HumanCount};

pub fn describe(estimate: &Estimate) -> [String; 3] {
    let &Estimate { wave, cpu_seconds, disk_bytes, unfinished, .. } = estimate;
    let [families, jobs, sampled] =
        [estimate.families, estimate.jobs, estimate.sampled].map(|count| HumanCount(count as u64));
    let (about, cut_short) = match unfinished {
        0 => ("about", String::new()),
        _ => ("at least", format!(", of which {unfinished} ran out of time")),
    };
    let time = match cpu_seconds {
        ..120.0 => format!("{cpu_seconds:.1} CPU seconds"),
        ..7200.0 => format!("{:.0} CPU minutes", cpu_seconds / 60.0),
        _ => format!("{} CPU hours", HumanCount((cpu_seconds / 3600.0).round() as u64)),
    };
    let disk = DecimalBytes(disk_bytes);
    [
        format!(
            "estimate: wave {wave} of discover has {families} families to decide (jobs: {jobs})"
        ),
        format!("  {about} {time} and {disk} of disk, from a sample of {sampled}{cut_short}"),
        "  later waves cannot be known before this one is decided".into(),
    ]
}
