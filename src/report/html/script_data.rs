//! What the page's script needs, as JSON: the explanation of each line, and the story of the passes.

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use crate::program::{Content, Item};
use crate::report::account::Account;
use crate::report::explain::Step;
use crate::report::lines::Line;
use crate::report::passes::{Chapter, Event, story};
use crate::report::prose::counted;
use crate::report::runs::runs;

/// A line that repeats one instruction a thousand times is not explained a thousand times.
const MOST_STEPS_OF_A_LINE: usize = 12;
const MOST_BYTES_OF_DATA: usize = 256;

pub fn of(account: &Account) -> String {
    let mut pool = Pool::default();
    let explain = |item: &&Item| Step::of(account.build, item).map(|step| step.json()).or_else(|| note(account, item));
    let explanations = |line: &Line| line.items.iter().take(MOST_STEPS_OF_A_LINE).filter_map(explain).collect();
    let lines: Vec<usize> = account.lines.list.iter().map(|line| pool.add(explanations(line))).collect();
    let chapters: Value = story(account).iter().map(chapter).collect();
    let data = json!({"lines": lines, "pool": pool.values, "chapters": chapters});
    // A `<` can only be inside a string, and without one nothing can end the script element early.
    data.to_string().replace('<', "\\u003c")
}

/// Explanations have most of their parts in common. Here each value is kept once, and an array or an object holds the
/// numbers of its members.
#[derive(Default)]
struct Pool {
    values: Vec<Value>,
    numbers: FxHashMap<Value, usize>,
}

impl Pool {
    fn add(&mut self, mut value: Value) -> usize {
        let number = |member: &mut Value| *member = self.add(member.take()).into();
        match &mut value {
            Value::Array(members) => members.iter_mut().for_each(number),
            Value::Object(members) => members.values_mut().for_each(number),
            _ => {}
        }
        *self.numbers.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() - 1
        })
    }
}

fn note(account: &Account, item: &Item) -> Option<Value> {
    let size = counted(item.size as usize, "byte");
    let note = match item.content {
        Content::Data(id) if account.build.program.record.data(id).iter().all(|datum| datum.is_reserved()) => {
            format!("Room for {size}, with no value given.")
        }
        Content::Data(_) => format!("{size} of data. A number wider than a byte is stored low byte first."),
        Content::Alignment(_) => format!("{size} of padding, so that the next line starts on a round address."),
        Content::Org if item.span.is_empty() => return None,
        Content::Org => "This sets the location counter, and makes no bytes.".into(),
        Content::Instruction(_) | Content::Padding => return None,
    };
    let bytes: Vec<String> =
        runs(&account.build.program, &[item], MOST_BYTES_OF_DATA).into_iter().map(|run| run.text).collect();
    Some(json!({"note": note, "bytes": bytes.join(" ")}))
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
