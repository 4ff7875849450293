// Sets report.json. Its strings are values here, never markup.
#let report = json("report.json")
#let (blue, pale, red) = (rgb("#0b4f85"), rgb("#eef3f8"), rgb("#d5462f"))
#set document(title: report.title)
#set page(
  paper: "a4",
  margin: (x: 15mm, top: 13mm, bottom: 15mm),
  footer: context text(8pt, luma(90))[#report.title · #report.date #h(1fr) #counter(page).display()],
)
#set text(font: ("Helvetica", "Arial", "Liberation Sans", "Noto Sans", "Libertinus Serif"), size: 9.5pt, fill: rgb("#1f2933"))
#show heading: set block(below: 0.8em)

#let used(share) = box(width: 100%, height: 0.7em, stroke: (right: 1pt), fill: pale, align(left, rect(
  width: calc.min(share, 1) * 100%, height: 100%, fill: if share > 1.000001 { red } else { rgb("#6b9cc7") },
)))

// On a work sheet the table fills the page's width, and its text is larger.
#let grid-of(piece, large: false) = {
  let (header, ..body) = piece.rows
  let columns = range(header.len()).map(_ => auto)
  let aligns = piece.numeric.map(is-number => if is-number { right } else { left })
  if large { columns.at(piece.widest) = if header.len() > 12 { auto } else { 1fr } }
  if piece.shares.len() > 0 {
    header.push("Used")
    columns.push(6em)
    aligns.push(left)
    body = body.enumerate().map(((at, cells)) => (..cells, if at < piece.shares.len() { used(piece.shares.at(at)) }))
  }
  let first-total = body.len() - piece.totals
  set text(size: if large { 1em } else { 8.5pt })
  table(
    columns: columns,
    align: (x, y) => aligns.at(x) + if y == 0 { bottom } else { top },
    stroke: (x, y) => (bottom: if y == 0 or (piece.totals > 0 and y == first-total) { 0.7pt } else { 0.3pt + luma(200) }),
    inset: if large { (x: 0.45em, y: 0.42em) } else { (x: 4pt, y: 3pt) },
    table.header(..header.map(strong)),
    ..body.enumerate().map(((at, cells)) => if at < first-total { cells } else { cells.map(cell => strong[#cell]) }).flatten(),
  )
}

#let titled-table(part, large) = {
  if part.title != "" { block(sticky: true, above: 1.4em, below: 0.5em, strong(part.title)) }
  if part.lanes > 1 {
    for row in part.tables.chunks(part.lanes) {
      block(breakable: false, grid(columns: part.lanes, gutter: 14pt, ..row.map(grid-of)))
    }
  } else {
    part.tables.map(piece => grid-of(piece, large: large)).join()
  }
}

#let picture(part, tallest) = block(breakable: false, above: 1.3em, {
  let width = calc.min(part.width * 1pt, 180mm, tallest * part.width / part.height)
  image(part.file, width: width)
  if part.sentence != "" { block(above: 0.5em, inset: (left: 4pt), emph(part.sentence)) }
})

#let blocks(parts, tallest: 252mm, large: false) = for part in parts {
  if part.kind == "text" {
    par(part.text)
  } else if part.kind == "lead" {
    block(text(14pt, blue, strong(part.text)))
  } else if part.kind == "points" {
    block(sticky: true, below: 0.65em, strong(part.title))
    list(..part.sentences)
  } else if part.kind == "figures" and part.values.len() > 0 {
    let tile((label, value)) = [#text(0.85em, label) \ #text(1.45em, strong(value))]
    grid(columns: part.values.map(_ => 1fr), gutter: 5pt, fill: pale, inset: 7pt, ..part.values.map(tile))
  } else if part.kind == "picture" {
    picture(part, tallest)
  } else if part.kind == "table" and "beside" in part {
    block(above: 1.4em, grid(columns: (1fr, 1fr), gutter: 14pt, titled-table(part, large), titled-table(part.beside, large)))
  } else if part.kind == "table" {
    titled-table(part, large)
  }
}

// The chart takes what the words leave of the page. If that is too little to read it, the summary runs on.
#let summary(head, parts) = layout(room => {
  let height-with(tallest) = measure(block(width: room.width, head + blocks(parts, tallest: tallest))).height
  let left = room.height - height-with(1pt) - 12pt
  let natural = parts.filter(part => part.kind == "picture").map(part => part.height * 1pt).sum(default: 0pt)
  head + blocks(parts, tallest: if left > 0.6 * natural and left > 1pt { left } else { 252mm })
})

// In the largest type that keeps it on one page. A station with too many tasks for 7 pt runs on.
#let work-sheet(head, parts) = page(flipped: true, layout(room => {
  let sheet(size) = text(size, head + blocks(parts, large: true))
  let sizes = (13pt, 12pt, 11pt, 10pt, 9pt, 8pt, 7pt)
  let crowded = parts.any(part => part.kind == "table" and part.tables.first().rows.first().len() > 12)
  let fits(size) = measure(block(width: room.width, sheet(size))).height <= room.height
  let size = sizes.slice(if crowded { 3 } else { 0 }).find(fits)
  sheet(if size == none { sizes.last() } else { size })
}))

#let listed = report.sections.enumerate().filter(((_, section)) => section.listed != "")
#let contents = if listed.len() > 1 {
  heading(outlined: false)[Contents]
  for (number, section) in listed {
    let place = label("part" + str(number))
    block(spacing: 0.75em, link(place)[#section.listed #box(width: 1fr, repeat(gap: 2pt)[.]) #context counter(page).at(place).first()])
  }
  v(1.5em)
}

#let title = block(below: 1em, text(19pt, strong(report.title)))
#let opens-with-summary = report.sections.first().part == "summary"
#for (number, section) in report.sections.enumerate() {
  let head = [#heading(section.title)#label("part" + str(number))]
  let is-sheet = section.part == "work-sheets"
  if section.part == "summary" {
    summary(title + head, section.blocks)
    continue
  }
  pagebreak(weak: true)
  if number == 0 and not (is-sheet and contents == none) { title }
  if number == if opens-with-summary { 1 } else { 0 } { contents }
  if is-sheet { work-sheet(head, section.blocks) } else { head + blocks(section.blocks) }
}
