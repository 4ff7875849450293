// Sets report.json. Its strings are values here, never markup.
#let report = json("report.json")
#set document(title: report.title)
#set page(paper: "a4", margin: 17mm, footer: context text(8pt, gray)[#report.title #h(1fr) #counter(page).display()])
#set text(font: ("Helvetica", "Arial", "Liberation Sans", "Noto Sans", "Libertinus Serif"), size: 9.5pt, fill: rgb("#1f2933"))
#show heading: set block(below: 0.8em)

#let grid-of(rows) = table(
  columns: rows.first().len(),
  stroke: (x, y) => (bottom: if y == 0 { 0.7pt } else { 0.3pt + luma(200) }),
  inset: (x: 4pt, y: 3pt),
  table.header(..rows.first().map(cell => strong(cell))),
  ..rows.slice(1).flatten(),
)

#text(17pt, strong(report.title))
#for (number, section) in report.sections.enumerate() {
  if number > 0 { pagebreak() }
  heading(section.title)
  for part in section.blocks {
    if part.kind == "text" {
      par(part.text)
    } else if part.kind == "picture" {
      let width = calc.min(part.width * 0.62pt, 176mm, 235mm * part.width / part.height)
      block(breakable: false, image(part.file, width: width))
    } else {
      block(sticky: true, strong(part.title))
      if part.lanes > 1 { grid(columns: part.lanes, gutter: 8pt, ..part.tables.map(grid-of)) } else { part.tables.map(grid-of).join() }
    }
  }
}
