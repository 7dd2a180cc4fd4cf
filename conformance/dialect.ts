export type ApiName = "v1" | "v3" | "v4";

export const apiNames: ApiName[] = ["v1", "v3", "v4"];

const pubrouter = {
  service: "Publications Router",
  filesAndJats: "https://pubrouter.jisc.ac.uk/FilesAndJATS",
  multipart: "multipart/related",
  validStatus: 200,
  depositStatus: 201,
  unknownId: "2147483646",
  titleField: "metadata.article.title",
  identifiersField: "metadata.article.identifier",
  embargoField: "metadata.embargo",
};

/** Where the APIs say the same thing in different words. */
export const dialects = {
  v1: {
    service: "DeepGreen",
    filesAndJats: "https://datahub.deepgreen.org/FilesAndJATS",
    multipart: "multipart/form-data",
    validStatus: 204,
    depositStatus: 202,
    unknownId: "0123456789abcdef0123456789abcdef",
    titleField: "metadata.title",
    identifiersField: "metadata.identifier",
    embargoField: "embargo",
    createdField: "created_date",
    notYoursStatus: 401,
  },
  v3: { ...pubrouter, createdField: "created_date", notYoursStatus: 401 },
  v4: { ...pubrouter, createdField: "created", notYoursStatus: 403 },
};

export type Dialect = (typeof dialects)[ApiName];

export const simpleZip = "http://purl.org/net/sword/package/SimpleZip";
