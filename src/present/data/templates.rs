//! A few made-up rows of each table, for a user to overwrite.

use crate::present::table::{Cell, Table};

const TEMPLATES: [(&str, &str); 4] = [
    (
        "Events template",
        "unit,time,event,maker
        Pump 1,410,CM,Acme
        Pump 1,1000,PM,Acme
        Pump 1,1620,CM,Acme
        Pump 1,2000,END,Acme
        Pump 2,300,START,Borel
        Pump 2,950,CM,Borel
        Pump 2,1800,END,Borel
        Pump 3,1500,END,Borel",
    ),
    (
        "Inspections template",
        "part,hours,wear,crack
        Gear 1,1200,0,0
        Gear 2,3100,1,0
        Gear 3,4050,2,
        Gear 4,5230,3,2",
    ),
    (
        "Grades template",
        "part,age,condition,material
        Pipe 1,10,good,clay
        Pipe 1,15,fair,clay
        Pipe 1,20,poor,clay
        Pipe 2,12,good,concrete
        Pipe 2,18,good,concrete
        Pipe 2,25,fair,concrete",
    ),
    (
        "Lifetimes template",
        "time,status
        1250,1
        2980,1
        1730,1
        4000,0",
    ),
];

pub fn all() -> [Table; 4] {
    TEMPLATES.map(|(title, text)| {
        let mut lines = text.lines().map(|line| line.trim().split(','));
        let mut table = Table::new(title, lines.next().into_iter().flatten());
        for line in lines {
            table.push(line.map(|text| Cell { text: text.into(), number: text.parse().ok() }));
        }
        table
    })
}
