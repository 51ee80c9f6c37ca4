// How each kind of block looks on paper. Every text is a string, which Typst never reads as markup.

#let fonts = ("Noto Sans", "Noto Emoji", "Noto Sans Arabic", "Noto Sans CJK SC")
#let brand = rgb("#1c4430")
#let rule = 0.5pt + rgb("#cfccc0")
#let inks = (
  plain: rgb("#1b241e"), muted: rgb("#4f5a52"), success: brand, warning: rgb("#6b4700"), error: rgb("#a3261c"),
)
#let fills = (success: rgb("#dcefe0"), warning: rgb("#fdecc0"), error: rgb("#fbe3df"))

// A word that is wider than its place may break anywhere.
#let fit(words) = {
  let long = regex("[^ \n]{18,}|[\\p{Lu}mw@%\\p{So}]{9,}")
  if not words.contains(long) { return words }
  layout(place => {
    show regex("[^ \n]{9,}"): word => context {
      if measure(word).width > place.width { word.text.clusters().map(box).join() } else { word }
    }
    words
  })
}

#let is-long(words) = words.len() > 400 or words.split("\n").len() > 10

#let quiet(body) = text(size: 0.85em, fill: inks.muted, body)

#let cell(it) = {
  let body = text(fill: inks.at(it.tone), weight: if it.tone in fills { "bold" } else { "regular" }, fit(it.text))
  if it.detail == "" { body } else { stack(spacing: 0.55em, body, quiet(fit(it.detail))) }
}

#let blocks = (
  heading: it => if it.level == 1 {
    block(sticky: true, width: 100%, above: 2.6em, inset: (top: 1em), stroke: (top: 2pt + brand), {
      [#metadata(it.text)<part>]
      heading(fit(it.text))
    })
  } else { heading(level: 2, fit(it.text)) },
  paragraph: it => if it.tone in fills {
    block(
      width: 100%, inset: 8pt, fill: fills.at(it.tone), stroke: (left: 3pt + inks.at(it.tone)),
      text(fill: inks.at(it.tone), weight: "medium", fit(it.text)),
    )
  } else if it.tone == "muted" { block(quiet(fit(it.text))) } else { block(fit(it.text)) },
  bullets: it => list(..it.items.map(fit)),
  facts: it => grid(
    columns: (4.2cm, 1fr), gutter: 0.65em,
    ..it.rows.map(((label, value)) => (text(fill: inks.muted, fit(label)), fit(value))).flatten(),
  ),
  figures: it => block(breakable: false, sticky: true, above: 1.3em, below: 1.3em, grid(
    columns: it.rows.map(_ => 1fr), column-gutter: 1em,
    ..it.rows.map(((label, value)) => stack(
      spacing: 0.7em, quiet(label), text(size: if value.len() > 12 and it.rows.len() > 1 { 11pt } else { 15pt }, weight: "bold", value),
    )),
  )),
  table: it => {
    table(
      columns: it.columns.map(column => column.share * 1fr),
      align: it.columns.map(column => if column.is_number { right } else { left }),
      stroke: (_, _) => (bottom: rule),
      inset: (x: 3pt, y: 4.5pt),
      table.header(..it.columns.map(column => table.cell(align: bottom, quiet(strong(column.title))))),
      // A row stays on one page, unless it may not fit on one.
      ..it.rows.flatten().map(one => table.cell(breakable: is-long(one.text + one.detail), cell(one))),
      ..it.total.map(one => table.cell(stroke: (top: 1pt + brand, bottom: none), strong(one.text))),
    )
  },
  drawing: it => image(bytes(it.svg), format: "svg", width: 100%, alt: it.description),
  photos: it => grid(
    columns: (1fr, 1fr, 1fr), gutter: 6pt,
    ..it.names.map(name => image(name, width: 100%, height: 4.5cm, fit: "contain", alt: it.description)),
  ),
)

#let masthead(it) = {
  let (name, ..address) = it.at("issuer", default: "").split("\n")
  let titles = stack(
    spacing: 1.1em,
    if name == "" { text(fill: brand, weight: "bold", tracking: 0.08em, "STALBOEK") } else {
      block(width: 100%, inset: (bottom: 1em), stroke: (bottom: rule), {
        text(size: 12pt, fill: brand, weight: "bold", fit(name))
        for line in address { linebreak(); quiet(fit(line)) }
      })
    },
    text(size: 22pt, weight: "bold", fit(it.title)),
    text(size: 14pt, fit(it.subtitle)),
  )
  if it.seal == none { return block(below: 1.6em, titles) }
  block(below: 1.2em, grid(
    columns: (1fr, 3cm), column-gutter: 1em, titles,
    align(center, stack(
      spacing: 0.3em,
      link(it.seal.url, image(bytes(it.seal.svg), format: "svg", width: 2.8cm, alt: it.seal.caption)),
      text(size: 7pt, fill: inks.muted, it.seal.caption),
    )),
  ))
}

// A page that goes on with a part names that part.
#let continued() = {
  let is-above(part) = {
    let (page, y) = part.location().position()
    page < here().page() or (page == here().page() and y < 3cm)
  }
  let part = query(<part>).filter(is-above).at(-1, default: none)
  if part != none and part.location().page() < here().page() {
    box(width: 100%, height: 1.2em, clip: true, inset: (top: 0.2em), quiet(part.value))
  }
}

#let typeset(it) = {
  set document(title: it.title + ": " + it.subtitle, author: "Stalboek", keywords: it.keywords)
  set text(font: fonts, size: 9pt, lang: it.language, fill: inks.plain, ligatures: false, hyphenate: false)
  set par(spacing: 1em)
  set page(
    paper: "a4",
    margin: (x: 1.9cm, top: 1.9cm, bottom: 2cm),
    header: context continued(),
    footer: context if it.footer != "" {
      quiet(grid(columns: (1fr, auto), it.footer, counter(page).display("1 / 1", both: true)))
    },
    background: if it.watermark != "" {
      rotate(-35deg, text(size: 100pt, weight: "bold", fill: rgb("#f3dcd8"), it.watermark))
    },
  )
  show heading.where(level: 1): set text(size: 15pt, fill: brand)
  show heading.where(level: 2): set text(size: 10.5pt, fill: brand)
  show heading.where(level: 2): set block(above: 1.5em, below: 0.8em)
  masthead(it)
  for part in it.blocks {
    if part.at("starts_page", default: false) { pagebreak(weak: true) }
    (blocks + (masthead: masthead)).at(part.kind)(part)
  }
}
