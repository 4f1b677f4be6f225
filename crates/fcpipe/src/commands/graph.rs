//! `fcpipe graph`.

use clap::Args;
use fcpipe_pipeline::{LastBuild, Stage, StageStats};
use itertools::Itertools;
use serde::Serialize;
use serde_json::json;

use crate::{
    context::Context,
    failure::{Outcome, Status},
    layout::{counted, table, time},
};

/// Print the stages and what each reads, with the figures of the last build if there is one
#[derive(Args)]
#[command(after_help = "\
Examples:
  fcpipe graph
  fcpipe graph --dot | dot -Tsvg > stages.svg")]
pub struct Graph {
    /// Print it in the DOT language of Graphviz
    #[arg(long, conflicts_with = "json")]
    dot: bool,
}

#[derive(Serialize)]
struct Node {
    name: Stage,
    purpose: &'static str,
    keys: &'static [&'static str],
    reads: &'static [Stage],
    built: Option<StageStats>,
}

impl Graph {
    pub fn run(self, context: &Context) -> Outcome {
        let last = context.find_pipeline()?.map_or(Ok(None), |path| LastBuild::open(&path))?;
        let nodes = Stage::ALL.map(|name| Node {
            name,
            purpose: name.purpose(),
            keys: name.keys(),
            reads: name.reads(),
            built: last
                .as_ref()
                .map(|last| last.stats(name))
                .filter(|stats| stats.units > 0 && !stats.earlier),
        });
        context.print(&json!({"stages": nodes}), |_| {
            if self.dot { dot(&nodes) } else { text(&nodes) }
        })?;
        Ok(Status::Done)
    }
}

impl Node {
    fn figures(&self) -> Option<String> {
        let built = self.built.as_ref()?;
        Some(format!("{}, {}", counted(built.units, "unit"), time(built.micros)))
    }
}

fn text(nodes: &[Node]) -> Vec<String> {
    let row = |node: &Node| {
        [
            node.name.to_string(),
            node.figures().unwrap_or("-".into()),
            node.name.sources().join(", "),
        ]
    };
    table(["stage", "last build", "reads"], nodes.iter().map(row))
}

fn dot(nodes: &[Node]) -> Vec<String> {
    let mut lines = vec!["digraph fcpipe {".to_owned(), "  node [shape=box];".to_owned()];
    let keys = nodes.iter().flat_map(|node| node.keys).unique();
    lines.extend(keys.map(|key| format!(r#"  "{key}" [shape=plaintext];"#)));
    for node @ Node { name, purpose, .. } in nodes {
        let label = [name.to_string()].into_iter().chain(node.figures()).join(r"\n");
        lines.push(format!(r#"  "{name}" [label="{label}", tooltip="{purpose}"];"#));
        lines.extend(name.sources().map(|source| format!(r#"  "{source}" -> "{name}";"#)));
    }
    lines.push("}".into());
    lines
}
