//! The three tables in their clean form.

use std::collections::HashMap;

use csv::StringRecord;

use crate::error::{Result, refusal, require};
use crate::records::*;

pub fn read(bytes: &[u8], only: Option<&str>) -> Result<Records> {
    let rows: Result<Vec<StringRecord>, _> =
        csv::ReaderBuilder::new().has_headers(false).from_reader(bytes).into_records().collect();
    let rows = rows.map_err(|error| refusal!("{error}"))?;
    let (header, rows) = rows.split_first().ok_or_else(|| refusal!("the file is empty"))?;
    match header.iter().collect::<Vec<_>>()[..] {
        ["unit", "time", "event", ref others @ ..] => {
            let log = events(rows, others)?;
            Ok(Records::Events(match only {
                Some(name) => log.select(&[log.position(name)?])?,
                None => log,
            }))
        }
        ["part", "hours", ref mechanisms @ ..] => inspections(rows, mechanisms).map(Records::Inspections),
        ["time"] | ["time", "status"] => {
            let lives = rows.iter().zip(2..).map(|(cells, row)| {
                Ok(Lifetime { time: number(&cells[0], row)?, failed: cells.get(1) != Some("0"), count: 1 })
            });
            Lifetimes::new(lives.collect::<Result<_>>()?).map(Records::Lifetimes)
        }
        _ => Err(refusal!("the header is not that of a table of events, inspections or lifetimes")),
    }
}

fn number(text: &str, row: usize) -> Result<f64> {
    text.parse().map_err(|_| refusal!("row {row}: \"{text}\" is not a number"))
}

fn events(rows: &[StringRecord], others: &[&str]) -> Result<EventLog> {
    let mut positions = HashMap::new();
    let mut histories = Vec::new();
    for (cells, row) in rows.iter().zip(2..) {
        let position = *positions.entry(&cells[0]).or_insert(histories.len());
        if position == histories.len() {
            histories.push((cells, 0.0, None, Vec::new()));
        }
        let (_, start, end, events) = &mut histories[position];
        let time = number(&cells[1], row)?;
        match &cells[2] {
            "CM" => events.push(Event { time, kind: Maintenance::Cm }),
            "PM" => events.push(Event { time, kind: Maintenance::Pm }),
            "START" => *start = time,
            "END" => *end = Some(time),
            other => return Err(refusal!("row {row}: \"{other}\" is not an event")),
        }
    }
    let attributes = others.iter().zip(3..).map(|(name, column)| {
        let texts = histories.iter().map(|history| &history.0[column]);
        let values = match texts.clone().map(|text| text.parse().map(Some)).collect() {
            Ok(numbers) => AttributeValues::Numbers(numbers),
            Err(_) => AttributeValues::Text(texts.map(|text| Some(text.into())).collect()),
        };
        Attribute { name: name.to_string(), values }
    });
    let attributes = attributes.collect();
    let units = histories
        .into_iter()
        .map(|(cells, start, end, events)| Unit::new(cells[0].into(), start, end, events));
    EventLog::new(units.collect::<Result<_>>()?, attributes)
}

fn inspections(rows: &[StringRecord], mechanisms: &[&str]) -> Result<Inspections> {
    let mut parts = Vec::new();
    for (cells, row) in rows.iter().zip(2..) {
        let mut states = Vec::new();
        for text in cells.iter().skip(2) {
            let all = [State::Sound, State::WithinTolerance, State::OutOfTolerance, State::Failed];
            let state = text.parse().ok().and_then(|state: usize| all.get(state).copied());
            require!(state.is_some() || text.is_empty(), "row {row}: \"{text}\" is not a state");
            states.push(state);
        }
        parts.push(Part {
            name: cells[0].into(),
            row,
            hours: number(&cells[1], row)?,
            states,
            failed: false,
        });
    }
    Inspections::new(mechanisms.iter().map(|name| name.to_string()).collect(), parts)
}
