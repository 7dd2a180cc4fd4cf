import { textOf } from "./text-of.js";

export const HOSTILE = `"'></pre></textarea><img src=x onerror=alert(1)>`;

export const htmlAt = async (router, path) => (await router.fetch(path)).text();

export const textAt = async (router, path) => textOf(await htmlAt(router, path));

/** JATS whose contributors start on line 6, and whose dates follow them. */
export const articleWith = (contributors, dates = "") => `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE article PUBLIC "-//NLM//DTD JATS (Z39.96) Journal Publishing DTD v1.1 20151215//EN" "JATS-journalpublishing1.dtd">
<article article-type="research-article"><front>
<journal-meta><journal-title-group><journal-title>Annals of Tides</journal-title></journal-title-group><issn pub-type="epub">0000-0000</issn><publisher><publisher-name>Larkspur Press</publisher-name></publisher></journal-meta>
<article-meta><article-id pub-id-type="doi">10.5555/silt</article-id><title-group><article-title>Silt drift</article-title></title-group>
${contributors}
${dates}</article-meta></front></article>`;

/** Publications Router does not follow the xref on line 7, which holds two ids. */
export const TWO_IDS = articleWith(
  `<contrib-group><contrib contrib-type="author"><name><surname>Quill</surname><given-names>Odile</given-names></name>
<xref ref-type="aff" rid="a1 a2"/></contrib>
<aff id="a1">University of Northwold</aff><aff id="a2">Fenland Tide Station</aff></contrib-group>`,
  '<pub-date pub-type="epub"><day>04</day><month>03</month><year>2024</year></pub-date>',
);
