// The printed bar schedule. All text comes from data.json, as strings, so none of it is read as markup.
#let data = json("data.json")
#let words = data.words
#let shade = luma(235)

#set document(title: words.title, date: none)
#set text(font: data.font, size: 8pt, lang: data.language)
#set table(stroke: 0.3pt, inset: (x: 1mm, y: 1.3mm))
#set page(
  paper: "a4",
  margin: (left: 15mm, right: 10mm, top: 18mm, bottom: 16mm),
  header: grid(
    columns: (1fr, auto),
    column-gutter: 5mm,
    data.running_head, strong(words.title),
  ),
  footer: context {
    data.issue.map(pair => pair.join(": ")).join(" · ")
    h(1fr)
    [#words.page #counter(page).display("1 / 1", both: true)]
  },
)
#show heading: set text(size: 10pt)

#let head(label) = table.cell(fill: shade, align: center + horizon, inset: (x: 0.4mm, y: 1mm), text(7pt, label))

#text(16pt, strong(words.title))

#if data.warning != "" { rect(width: 100%, stroke: 1.5pt, inset: 2mm, text(10pt, strong(data.warning))) }

#table(
  columns: (20mm, 1fr, 20mm, 55mm),
  ..data.fields.map(((label, value)) => (table.cell(fill: shade, label), value)).flatten(),
)

= #words.totals

#table(
  columns: (1fr,) * data.total_headings.len(),
  align: (x, _) => if x < 2 { center } else { right },
  table.header(..data.total_headings.map(head)),
  ..data.totals.slice(0, -1).flatten(),
  ..data.totals.last().map(strong),
)

= #words.notes

#enum(..data.notes)

#let cells(row) = (
  text(10pt, strong(row.mark)),
  row.steel,
  row.diameter_mm,
  table.cell(inset: 0pt, image(row.mark + ".svg", width: data.sketch_width * 1mm)),
  if row.mandrel == "" { row.shape } else [#row.shape \ #row.mandrel],
  if row.mandrel == "" { strong(row.length_mm) } else [#strong(row.length_mm) \ (#row.cut_mm)],
  row.members,
  row.bars_per_member,
  strong(row.count),
  row.total_length_m,
  row.mass_kg,
  row.sheet,
)

#set table.cell(breakable: false)
#for member in data.members {
  table(
    columns: (10mm, 12mm, 8mm, data.sketch_width * 1mm, 14mm, 14mm, 9mm, 10mm, 10mm, 14mm, 15mm, 1fr),
    align: (x, _) => horizon + if x in range(5, 11) { right } else { center },
    table.header(
      table.cell(colspan: 7, align: left, stroke: none, text(10pt, strong(member.title))),
      table.cell(colspan: 5, align: right, stroke: none)[#words.total: #strong(member.mass) kg],
      ..data.headings.map(head),
    ),
    ..member.rows.map(cells).flatten(),
  )
}
