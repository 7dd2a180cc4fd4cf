import type { components as V3 } from "../../generated/v3.js";
import { InputError } from "../../model/errors.js";
import type { Embargo, Metadata, Person } from "../../model/metadata.js";
import { prune } from "../../model/prune.js";
import { fieldFault } from "../../validation/remark.js";
import type { Sending } from "../behaviour.js";
import { FORMAT_FIELD } from "../deposit.js";
import { checkStructure } from "../structure.js";

type Incoming = V3["schemas"]["IncomingNotification"];
type WireMetadata = V3["schemas"]["Metadata"];

function personFromV3({ affiliation, ...person }: V3["schemas"]["Person"]): Person {
  return affiliation ? { ...person, affiliations: [{ raw: affiliation }] } : person;
}

const embargoFrom = (embargo: WireMetadata["embargo"]): Embargo => ({
  ...embargo,
  duration: embargo?.duration?.toString(),
});

/** v4's metadata is the model's own, so this changes it only in its `embargo.duration`. */
function metadataFrom({ article: { sub_title = [], ...article } = {}, ...metadata }: WireMetadata): Metadata {
  return {
    ...metadata,
    article: { ...article, subtitle: [...new Set([...sub_title, ...(article.subtitle ?? [])])] },
    author: metadata.author?.map(personFromV3),
    contributor: metadata.contributor?.map(personFromV3),
    embargo: embargoFrom(metadata.embargo),
  };
}

export const readSubmission: Sending["readSubmission"] = (json, body) => {
  const { metadata = {}, ...rest } = checkStructure<Incoming>(json, body);
  if (rest.content?.packaging_format && !body.parts) {
    const fault = "is given, but there is no package. Send the zip too, or leave it out.";
    throw new InputError(fieldFault(FORMAT_FIELD, fault, "packaging-format"));
  }
  return { ...rest, metadata: prune(metadataFrom(metadata)) ?? {} };
};
