overlay: 1.0.0
info: { title: Publications Router v3 as deployed, version: "1" }
actions:
  - description: Every request needs a key.
    target: $.paths.*.*.security
    remove: true
  - target: $.components.responses["ContentRefused", "NoContent", "ProxiedLink", "Valid", "Invalid"]
    remove: true

  - description: Only v4 validates.
    target: $.paths["/validate", "/validate/list"].post.responses["200", "400"]
    remove: true
  - target: $.paths["/validate", "/validate/list"].post
    update:
      deprecated: true
      description: Answers 403 to everyone. Use v4.

  - description: A feed is the caller's own, and takes `since_id`.
    target: $.paths["/routed"].get
    update:
      summary: List the caller's own notifications
      description: It is empty for a publisher, and 400 for an admin.
  - target: $.components.parameters.since
    update: { required: false }
  - target: $.paths["/routed", "/routed/{repo_id}"].get.parameters
    update:
      name: since_id
      in: query
      description: List notifications with a larger id. If both are sent, this is the one used.
      schema: { type: integer }
  - target: $.components.schemas.Feed.allOf[1].properties.since
    remove: true
  - target: $.components.schemas.Feed.allOf[1].properties
    update:
      since: { type: string, description: "The `since` of the request as a full time, or empty if there was none." }

  - description: The id in a receipt is a number, though everywhere else it is a string.
    target: $.components.schemas.Receipt.properties.id
    update: { type: integer }
  - target: $.paths["/notification"].post.responses["201"]..example
    update: { id: 100001 }

  - description: The model is nearer to v4's.
    target: $.components.schemas["Article", "IncomingArticle"].properties.sub_title
    remove: true
  - target: $.components.schemas["Article", "IncomingArticle"].properties.subtitle
    update: { description: Any subtitles. }
  - target: $.components.schemas["Metadata", "IncomingMetadata"].properties.free2read
    remove: true
  - target: $.components.schemas.IncomingArticle.properties
    update:
      e_num: { type: string, description: The article number that stands in for pages. }
  - target: $.components.schemas.IncomingMetadata.properties
    update:
      ack: { type: string, description: The acknowledgements. }
      peer_reviewed: { type: boolean, description: Whether the article was peer reviewed. }
  - target: $.components.schemas.Licence.properties
    update:
      start: { $ref: "#/components/schemas/ReadDate" }
      best: { type: boolean, description: "True for the one licence to rely on: an open one if there is any." }
  - target: $.components.schemas.OutgoingNotification.properties
    update:
      dup_diffs:
        description: Present when the DOI has been routed before. The entries are those of v4.
        type: array
        items: { type: object }
  - target: $.components.schemas["Config", "IncomingConfig"].properties
    update:
      org_ids: { $ref: "#/components/schemas/Strings", description: "As TYPE:value, such as ROR:0abcde123." }
