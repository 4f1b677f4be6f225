//! The proved tables in LaTeX. No text of the user's reaches it: rows are spelt on `0..n`.

use fcpipe_family::{Family, List};
use fcpipe_pipeline::{Error, Session, config::Pipeline};
use itertools::Itertools;

use crate::{Extent, Statistics, table::Side};

/// How much to write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    /// A whole document, rather than a fragment for `\input`.
    pub standalone: bool,
    /// A longer table is cut to so many rows, and its caption says so.
    pub max_rows: usize,
}

/// Both tables, L_F, L_N and the statistics, if the checker has accepted the theorem.
pub fn latex(session: &mut Session, pipeline: &Pipeline, layout: Layout) -> Result<String, Error> {
    let (proof, found) = (session.accepted_proof(pipeline)?, session.classification(pipeline)?);
    let (shelf, Pipeline { n, l_max, .. }) = (session.artifacts(), pipeline);
    let writer = Writer { l_max, max_rows: layout.max_rows };
    let mut tables = Vec::new();
    for side in Side::BOTH {
        let table = side.pick(proof.fc, proof.nonfc);
        let rows = side.print(&shelf.get(table)?, *n);
        let caption = format!(
            "The {} families on {n} points, {}, up to isomorphism",
            side.title(table, &found),
            side.pick("irreducible", "closed under union")
        );
        let rows = rows.iter().map(|row| family(&row.family));
        tables.push(writer.table(side.pick("fc", "nonfc"), &caption, WIDE, None, rows));
    }
    for (label, lists, claim) in [
        (
            "lf",
            &proof.l_f,
            "$\\mathcal{L}_F$: a family with at least so many sets of each size is FC",
        ),
        (
            "ln",
            &proof.l_n,
            "$\\mathcal{L}_N$: a family with at most so many sets of each size is nonFC",
        ),
    ] {
        let header = format!("size & {}", (0..=*n).format(" & "));
        let rows = lists.iter().map(|list| format!(" & {}", list.counts().iter().format(" & ")));
        tables.push(writer.table(label, claim, &"r".repeat(n + 2), Some(&header), rows));
    }
    tables.push(writer.statistics(&Statistics::new(&found, shelf, Extent::Frontier)?));

    let body = tables.join("\n");
    Ok(match layout.standalone {
        true => format!("{HEADING}{PREAMBLE}{body}\\end{{document}}\n"),
        false => format!("{HEADING}% They need {PACKAGES}\n\n{body}"),
    })
}

const HEADING: &str = "% Tables written by fcpipe, format 1.\n";
const PACKAGES: &str = "\\usepackage{array,longtable}";
const PREAMBLE: &str = "\\documentclass{article}
\\usepackage[margin=2cm]{geometry}
\\usepackage{array,longtable}
\\begin{document}
";
const WIDE: &str = ">{\\raggedright\\arraybackslash}p{0.96\\linewidth}";

struct Writer<'a> {
    l_max: &'a List,
    max_rows: usize,
}

impl Writer<'_> {
    fn statistics(&self, statistics: &Statistics) -> String {
        let reach = match statistics.lists_below_l_f {
            Some(_) => "irreducible FC ones are counted below $\\mathcal{L}_F$ only",
            None => "the first three counts are out of reach",
        };
        let caption = format!("Isomorphism classes on {} points by list; {reach}", statistics.n);
        let header = "$L$ & FC & nonFC & irr.\\ FC & irr.\\ nonFC & minimal & maximal";
        // The braces keep a bracket from being read as an option of the line break before it.
        let rows = statistics
            .lines("--")
            .map(|(list, cells)| format!("{{{list}}} & {}", cells.join(" & ")));
        self.table("statistics", &caption, "lrrrrrr", Some(header), rows.collect_vec().into_iter())
    }

    fn table(
        &self,
        label: &str,
        caption: &str,
        columns: &str,
        header: Option<&str>,
        rows: impl ExactSizeIterator<Item = String>,
    ) -> String {
        let (Writer { l_max, max_rows }, n) = (self, self.l_max.points());
        let mut caption = format!("{caption}.");
        if **l_max != List::full(n) {
            caption += &format!(
                " Partial result: only for families whose irreducible basis has a list $L \\preceq {l_max}$."
            );
        }
        if rows.len() > *max_rows {
            caption += &format!(" Only the first {max_rows} of {} rows are shown.", rows.len());
        }
        let (head, rule) = match header {
            Some(header) => (format!("\\hline\n{header}\\\\\\hline\n"), ""),
            None => ("\\hline\n".into(), "\\hline"),
        };
        let foot = if rule.is_empty() { "\\hline\n\\endfoot\n" } else { "" };
        let rows = rows.take(*max_rows).map(|row| format!("{row}\\\\{rule}\n")).join("");
        format!(
            "{{\\small\n\\begin{{longtable}}{{{columns}}}\n\
             \\caption{{{caption}}}\\label{{tab:fc{n}-{label}}}\\\\\n\
             {head}\\endfirsthead\n{head}\\endhead\n{foot}{rows}\\end{{longtable}}}}\n"
        )
    }
}

/// The spaces between sets let a long row break.
fn family(family: &Family) -> String {
    family.to_string().replace("},", "}, ").replace('{', "\\{").replace('}', "\\}")
}
