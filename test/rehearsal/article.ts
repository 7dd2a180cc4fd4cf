import { person, xref } from "../packages/samples.js";

export const LINES = { first: 3, aff: 5, dates: 7, rest: 8 };

/** In a licensed journal, with a first author at Northwold. With four affiliations, nobody is given them all. */
export const article = ({
  issn = "1111-1119",
  first = person("Vance, Ada", xref("a")),
  second = "b",
  aff = "University of Northwold",
  dates = '<pub-date pub-type="epub"><day>5</day><month>3</month><year>2024</year></pub-date>',
  rest = "",
} = {}) => `<article article-type="research-article"><front><journal-meta><journal-title-group><journal-title>Tides</journal-title></journal-title-group><issn pub-type="epub">${issn}</issn><publisher><publisher-name>Larkspur Press</publisher-name></publisher></journal-meta>
<article-meta><article-id pub-id-type="doi">10.5555/tides.1</article-id><title-group><article-title>Silt</article-title></title-group><contrib-group>
${first}
${person("Chen, Bo", xref(second))}
<aff id="a">${aff}</aff>
<aff id="b">Moor College</aff><aff id="c">Reed School</aff><aff id="d">Tarn Office</aff></contrib-group>
${dates}
${rest}
</article-meta></front></article>`;

export const TWO_IDS = article({ first: person("Vance, Ada", xref("a b")) });
