//! What the page's script needs, as JSON: the explanation of each line, and the story of the passes.

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use crate::program::{Content, Item};
use crate::report::account::Account;
use crate::report::explain::Step;
use crate::report::passes::{Chapter, Event, story};
use crate::report::prose::counted;

/// A line that repeats one instruction a thousand times is not explained a thousand times.
const MOST_STEPS_OF_A_LINE: usize = 12;

pub fn of(account: &Account) -> String {
    // Many lines are the same instruction, so each explanation is kept once, and a line holds its number.
    let mut numbers: FxHashMap<String, usize> = FxHashMap::default();
    let mut number_of = |item: &&Item| {
        let explanation = Step::of(account.build, item).map(|step| step.json()).or_else(|| note(item))?;
        let next = numbers.len();
        Some(*numbers.entry(explanation.to_string()).or_insert(next))
    };
    let lines = account.lines.list.iter();
    let lines: Value = lines
        .map(|line| line.items.iter().take(MOST_STEPS_OF_A_LINE).filter_map(&mut number_of).collect::<Value>())
        .collect();
    let mut explanations = vec![String::new(); numbers.len()];
    numbers.into_iter().for_each(|(text, number)| explanations[number] = text);
    let chapters: Value = story(account).iter().map(chapter).collect();
    let data = format!(r#"{{"lines":{lines},"explanations":[{}],"chapters":{chapters}}}"#, explanations.join(","));
    // A `<` can only be inside a string, and without one nothing can end the script element early.
    data.replace('<', "\\u003c")
}

fn note(item: &Item) -> Option<Value> {
    let size = counted(item.size as usize, "byte");
    let note = match &item.content {
        Content::Data(data) if data.iter().all(|datum| datum.is_reserved()) => {
            format!("Room for {size}, with no value given.")
        }
        Content::Data(_) => format!("{size} of data. A number wider than a byte is stored low byte first."),
        Content::Alignment(_) => format!("{size} of padding, so that the next line starts on a round address."),
        Content::Org if item.span.is_empty() => return None,
        Content::Org => "This sets the location counter, and makes no bytes.".into(),
        Content::Instruction { .. } | Content::Padding => return None,
    };
    Some(json!({ "note": note }))
}

fn chapter(chapter: &Chapter) -> Value {
    let event = |Event { scene, line, address, bytes, subject, remarks }: &Event| {
        json!([line, scene, address, bytes, subject, remarks])
    };
    json!({
        "name": chapter.name,
        "title": chapter.title,
        "introduction": chapter.introduction,
        "headings": chapter.headings,
        "events": chapter.events.iter().map(event).collect::<Value>(),
    })
}
