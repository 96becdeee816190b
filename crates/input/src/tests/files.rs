//! gzip, `.npy` and workbooks, whole and damaged, and the files that are only named.

use super::{options, terms};
use crate::{read, read_bits};
use lincomp_core::ErrorKind;
use std::io::{Cursor, Write};

fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

fn npy(kind: &str, by_column: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': '{kind}', 'fortran_order': {by_column}, 'shape': ({shape}), }}\n");
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data].concat()
}

fn zip(members: &[(&str, String)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in members {
        let stored = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
        archive.start_file(*name, stored).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// Rows are parted by `/`, and cells by `,`. A cell `=` is a formula with no value.
fn xlsx(sheets: &[&str]) -> Vec<u8> {
    zip(&xlsx_members(sheets))
}

fn xlsx_members(sheets: &[&str]) -> Vec<(&'static str, String)> {
    let cell = |(column, text): (usize, &str), row: usize| {
        let place = format!("{}{}", char::from(b'A' + column as u8), row + 1);
        match text {
            "" => String::new(),
            "=" => format!("<c r='{place}'><f>A1+1</f><v/></c>"),
            "=0" => format!("<c r='{place}'><f>A1+1</f><v>0</v></c>"),
            "#REF!" => format!("<c r='{place}' t='e'><v>#REF!</v></c>"),
            _ if text.parse::<f64>().is_ok() => format!("<c r='{place}'><v>{text}</v></c>"),
            _ => format!("<c r='{place}' t='inlineStr'><is><t>{text}</t></is></c>"),
        }
    };
    let row = |(row, cells): (usize, &str)| {
        format!("<row>{}</row>", cells.split(',').enumerate().map(|entry| cell(entry, row)).collect::<String>())
    };
    let each = |write: &dyn Fn(usize) -> String| (0..sheets.len()).map(write).collect::<String>();
    let kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let listed = each(&|n| format!("<sheet name='S{n}' sheetId='{n}' r:id='r{n}'/>"));
    let related = each(&|n| format!("<Relationship Id='r{n}' Type='{kinds}/worksheet' Target='worksheets/s{n}.xml'/>"));
    let mut members = vec![
        (
            "_rels/.rels",
            format!(
                "<Relationships><Relationship Id='w' Type='{kinds}/officeDocument' Target='xl/workbook.xml'/></Relationships>"
            ),
        ),
        ("xl/workbook.xml", format!("<workbook xmlns:r='{kinds}'><sheets>{listed}</sheets></workbook>")),
        ("xl/_rels/workbook.xml.rels", format!("<Relationships>{related}</Relationships>")),
    ];
    for (name, rows) in ["xl/worksheets/s0.xml", "xl/worksheets/s1.xml"].into_iter().zip(sheets) {
        let rows: String = rows.split('/').enumerate().map(row).collect();
        members.push((name, format!("<worksheet><sheetData>{rows}</sheetData></worksheet>")));
    }
    members
}

fn ods_of_xml(tables: &str) -> Vec<u8> {
    zip(&[("content.xml", format!("<office:spreadsheet>{tables}</office:spreadsheet>"))])
}

fn ods(sheets: &[&str]) -> Vec<u8> {
    let cell = |text: &str| match text {
        "=" => "<table:table-cell table:formula='of:=1'/>".into(),
        _ if text.parse::<f64>().is_ok() => format!(
            "<table:table-cell office:value-type='float' office:value='{text}'><text:p>7</text:p></table:table-cell>"
        ),
        _ => format!("<table:table-cell><text:p>{text}</text:p></table:table-cell>"),
    };
    let row =
        |cells: &str| format!("<table:table-row>{}</table:table-row>", cells.split(',').map(cell).collect::<String>());
    let table = |(n, rows): (usize, &&str)| {
        format!("<table:table table:name='S{n}'>{}</table:table>", rows.split('/').map(row).collect::<String>())
    };
    ods_of_xml(&sheets.iter().enumerate().map(table).collect::<String>())
}

#[test]
fn workbooks_give_the_terms_or_the_cause() {
    for workbook in [xlsx, ods] {
        for sheet in [
            "10/11/100/0.5",
            "a/10/11/100/0.5",
            "My title//,n,a/,1,10/,2,11/,3,100/,4,0.5/,Total,121.5",
            "Title/a,10,11,100,0.5",
            "n,1,2,3,4/a,10,11,100,0.5",
        ] {
            assert_eq!(terms(workbook(&[sheet]), ""), "10,11,100,1/2", "{sheet}");
            assert_eq!(terms(gzip(workbook(&["notes", sheet])), ""), "10,11,100,1/2", "{sheet}");
        }
        let two = workbook(&["1/2", "3/4"]);
        assert_eq!([terms(&two, "sheet=s1"), terms(&two, "sheet=1")], ["3,4", "1,2"]);
        for (file, flags, cause) in [
            (two.clone(), "", "--sheet"),
            (two.clone(), "sheet=3", "no sheet"),
            (workbook(&["n,a/1,5/2,#REF!/3,7"]), "", "line 3, column 2"),
            (workbook(&["a/5/=/7"]), "", "without its value"),
            (workbook(&["a/5/1234567890123456789/7"]), "", "rounded"),
            (workbook(&["a,b/5,2/9,4/7,1"]), "", "--column"),
            (workbook(&["a/5/1.178.000/7"]), "", "--decimal"),
            (workbook(&["words"]), "", "no sheet"),
            (two[..two.len() - 9].to_vec(), "", "damaged"),
        ] {
            assert!(terms(&file, flags).contains(cause), "{cause}: {}", terms(&file, flags));
        }
        // The XML is still well formed, so only the checksum shows it.
        let mut changed = workbook(&["4321/2"]);
        let place = changed.windows(4).position(|digits| digits == b"4321").unwrap();
        changed[place] = b'5';
        assert!(terms(changed, "").contains("damaged"));
    }
}

#[test]
fn workbooks_are_read_as_their_writers_leave_them() {
    let changed = |change: &dyn Fn(&str) -> String| {
        let members: Vec<_> =
            xlsx_members(&["a/5/=0/7"]).iter().map(|member| (change(member.0), change(&member.1))).collect();
        zip(&members.iter().map(|member| (member.0.as_str(), member.1.clone())).collect::<Vec<_>>())
    };
    assert_eq!(terms(changed(&|text| text.replace("xl/", "book/").replace("workbook.xml", "main.xml")), ""), "5,0,7");
    let uncalculated = changed(&|text| text.replace("</sheets>", "</sheets><calcPr fullCalcOnLoad=\"1\"/>"));
    assert!(terms(uncalculated, "").contains("without its value"));
}

#[test]
fn repeats_in_an_ods_are_counted_before_they_are_made() {
    let repeated = |rows: u64, columns: u64| {
        let filled = format!("<t:table-cell t:number-columns-repeated='{columns}' o:value-type='float' o:value='5'/>");
        let empty = "<t:table-row t:number-rows-repeated='1000000'><t:table-cell t:number-columns-repeated='16000'/></t:table-row>";
        ods_of_xml(&format!(
            "<t:table t:name='a'><t:table-row t:number-rows-repeated='{rows}'>{filled}</t:table-row>{empty}</t:table>"
        ))
    };
    assert_eq!(terms(repeated(3, 1), ""), "5,5,5");
    assert_eq!(read(&repeated(16_000_000, 16_000)[..], &options("")).unwrap_err().kind(), ErrorKind::Memory);
}

#[test]
fn gzip_is_unpacked_and_checked() {
    let list: String = (0..30_000).map(|term| format!("{term}\n")).collect();
    let packed = gzip(&list);
    assert!(terms(&packed, "") == terms(&list, ""));
    assert_eq!(terms([gzip("1, 2, "), gzip("3"), vec![0; 70_000]].concat(), ""), "1,2,3");
    assert_eq!(terms(&packed, "format=bytes take=8"), "0,0,0,1,1,1,1,1");
    for place in [20, packed.len() / 2, packed.len() - 6] {
        let mut changed = packed.clone();
        changed[place] ^= 4;
        for file in [&changed[..], &packed[..place]] {
            assert!(terms(file, "").contains("damaged") && terms(file, "take=5").contains("damaged"), "{place}");
        }
    }
    let nested = (0..5).fold(b"1, 2".to_vec(), |file, _| gzip(file));
    assert_eq!(read(&nested[..], &options("")).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn numpy_arrays_of_any_type_and_shape() {
    for (file, flags) in [
        (npy("|i1", "False", "3,", &[3, 0xff, 8]), ""),
        (npy(">i2", "False", "3, 1", &[0, 3, 0xff, 0xff, 0, 8]), ""),
        (npy("<f4", "True", "1, 3", &[3f32, -1.0, 8.0].map(f32::to_le_bytes).concat()), ""),
        (npy("|i1", "False", "3, 2", &[0, 3, 1, 0xff, 2, 8]), "column=2"),
        (npy("|i1", "True", "3, 2", &[0, 1, 2, 3, 0xff, 8]), "column=2"),
    ] {
        assert_eq!(terms(gzip(&file), flags), "3,-1,8");
    }
    assert_eq!(terms(npy("|b1", "False", "3,", &[1, 0, 1]), ""), "1,0,1");
    assert_eq!(terms(npy("<u8", "False", "1,", &[0xff; 8]), ""), u64::MAX.to_string());
    assert_eq!(read_bits(&npy("|u1", "False", "2,", &[0xed, 1])[..], &options("")).unwrap().count, 16);
    for (file, cause) in [
        (npy("|i1", "False", "3, 2", &[0; 6]), "--column"),
        (npy("|i1", "False", "2, 2, 2", &[0; 8]), "3 dimensions"),
        (npy("<c8", "False", "1,", &[0; 8]), "<c8"),
        (npy("<M8[s]", "False", "1,", &[0; 8]), "<M8"),
        (npy("|O", "False", "1,", &[0; 8]), "|O"),
        (npy("<f8", "False", "1,", &0.1f64.to_le_bytes()), "rounded"),
        (npy("<i8", "False", "999999999999999,", &[0; 8]), "damaged"),
        (npy("|i1", "False", "1,", &[0; 2]), "damaged"),
    ] {
        assert!(terms(&file, "").contains(cause), "{cause}: {}", terms(&file, ""));
    }
}

#[test]
fn samples_and_transitions_are_named_and_not_read_as_bits() {
    let levels = || (0..200u32).map(|index| if index.count_ones() % 2 == 0 { 0.93 } else { -1.0 });
    // These keep no clock.
    let times = (1..40).map(|index: u32| format!("{},{}\n", f64::from(index * index), index % 2));
    for (file, name) in [
        (levels().flat_map(|level| (level as f32).to_le_bytes()).collect(), "--word f32le"),
        (levels().flat_map(f64::to_le_bytes).collect(), "--word f64le"),
        (levels().map(f64::signum).flat_map(f64::to_le_bytes).collect(), "--word f64le"),
        (b"RIFF\x24\0\0\0WAVEfmt \x10\0\0\0".to_vec(), "WAV"),
        (format!("Time [s],Channel 0\n{}", times.collect::<String>()).into_bytes(), "transitions"),
        (b"$timescale 1 us $end\n".to_vec(), "transitions"),
    ] {
        let error = read_bits(&file[..], &options("")).unwrap_err().to_string();
        assert!(error.contains(name), "{error}");
    }
}
