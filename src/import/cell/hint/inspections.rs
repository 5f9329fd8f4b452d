//! The names of the hints about parts and their inspections.

use super::Hint;

pub const NAMES: &[(Hint, &str)] = &[
    (
        Hint::Part,
        "structure, structure n*, structure id, bridge, bridge n*, bridge id, cml, cml id, tml, tml id, \
        pipe, pipe id, pipe n*, pipe ref*, sewer, sewer id, segment, segment id, section, section id, \
        section n*, pole, pole id, pole n*, tower, culvert, blade, wheel, bearing, tube, valve, tank, \
        weld, joint, sample, subject, patient, point, point id, location, location id, ouvrage, pont, \
        troncon, canalisation, conduite, poteau, bauwerk*, brucke, haltung*, abschnitt, rohr, teil, \
        bauteil, puente, tramo, tuberia, pieza, ponte, trecho, peca, tratto, name, nom, ref, reference, \
        seriennummer, serien nr, transformer, breaker, motor, cable, tree, lamp, battery",
    ),
    (
        Hint::Built,
        "*built*, *constructed, construction, construction date, of construction, date of construction, \
        *laid, manufactured, of manufacture, date of manufacture, fitted, date fitted, pose, \
        date construction, construction*, baujahr, *construccion, *construcao, *costruzione, einbau*, \
        *fitted, ship date, shipped, date shipped, delivery date, delivered, sale date, date of sale, \
        purchase date, date montage, montagedatum",
    ),
    (
        Hint::LookTime,
        "*inspect*, *survey*, *assess*, *exam*, *visit*, *campaign*, *campagne*, *controle*, *releve*, *pruf*, \
        *inspek*, *inspec*, *ispez*, *measured*, reading date, year, annee, jahr, ano, anno, quarter, period",
    ),
    (Hint::Age, "age, age at *, *alter, edad, idade, eta"),
    (Hint::Life, "*life*, ttf, *vie, lebensdauer, vida*, *survival*"),
    (
        Hint::Condition,
        "*condition*, *cond, *cond 0*, state, *damage*, etat*, *zustand*, estado*, stato*, pci, bci, iqoa, \
        *deterioration*, *degradation*, wear*, *wear, crack*, corrosion*, usure*, fissure*, verschleiss*, \
        riss*, *wall loss, *metal loss, *iqoa*",
    ),
    (
        Hint::Score,
        "*grade, grade*, *rating, rating*, *score, score*, *health*, *index, *thickness*, *depth, iri, \
        severity, note, notation, cotation, classe, indice*, epaisseur*, profondeur*, *note, *dicke, \
        *starke, bewertung, espesor*, espessura*, spessore*, grado, nota, voto, vibration*, clearance, \
        backlash, elongation, jeu, spiel",
    ),
    (
        Hint::Unrelated,
        "site, plant, line, shift, crew, team, inspector*, operator*, lot, batch, zone, region, district, \
        area, position, side, *lanes, *spans, floor, bay, supplier, maker, manufacturer, material, model, \
        version, type, group, priority, criticality, visit, inspection, inspection n*, look, round, row, \
        rownames, index, usine, ligne, equipe, inspecteur, fournisseur, materiau, werk, linie, schicht, \
        prufer, charge, hersteller, operating condition*, test condition*, weather*, steel grade, \
        material grade, power rating, voltage rating, *nominal*, design*, original*, minimum*, required*",
    ),
];
