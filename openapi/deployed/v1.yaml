overlay: 1.0.0
info: { title: DeepGreen as deployed, version: "1" }
actions:
  - target: $.info
    update:
      title: DeepGreen, as deployed
      description: >-
        What the real server takes and answers, where that is not what its documents say. `fakerouter serve --as-deployed`
        does the same. Metadata alone is accepted but never routed, and a package is routed only under a licence.

  - description: Failures are mostly the web framework's pages.
    target: $.components.responses
    update:
      Unauthorised:
        description: The key is missing, unknown, or not one that may do this. A refused download has no body.
        content: &page
          text/html:
            schema: { type: string }
      Crash:
        description: The server failed. It does so for many ordinary mistakes, and for anything that is missing under `content`.
        content: *page
      Missing:
        description: There is no such thing. There is no body, although the Content-Type is `application/json`.
      BadRequest:
        content: *page
      ConfigRefused:
        description: The caller is no repository, or the body is empty, unreadable or not `application/json`.
        content: *page
  - target: $.components.schemas.Error.properties
    update:
      status: { type: string, const: error }
  - target: $.paths.*.*.responses["401", "404"]
    remove: true

  - description: A feed is newest first, has an upper bound, and needs no `since`.
    target: $.components.parameters.since
    update:
      required: false
      description: List notifications analysed at or after this time. Most spellings work, day first, and an offset is dropped.
  - target: $.components.parameters.since.schema
    remove: true
  - target: $.components.parameters.since
    update:
      schema: { type: string, default: "2019-06-01" }
  - target: $.paths["/routed", "/routed/{repo_id}"].get.parameters
    update:
      name: upto
      in: query
      description: List notifications analysed up to the end of this day. Today, unless given.
      schema: { type: string }
  - target: $.paths["/routed"].get
    update:
      description: Every notification that went to at least one repository, newest first, so pages shift as more arrive. `total` stops at 10,000, and pages beyond that are empty.
  - target: $.components.responses.Feed
    update:
      description: One page, newest first.
  - target: $.components.schemas.Feed.allOf[1].properties
    update:
      upto: { $ref: "#/components/schemas/Timestamp", description: The end of the last day that is listed. }

  - description: Notifications have more members, and a duration is text.
    target: $.components.schemas.OutgoingNotification.properties
    update:
      analysis_date: { description: "When routing ran, whether or not it found a repository." }
      issn_data: { type: string, description: "The package's ISSNs with ` ; ` between them, or the word `None`." }
      repositories: { $ref: "#/components/schemas/Strings", description: Where it went. Only its sender sees this. }
      request_status: { type: [string, "null"], description: "In a feed: the state of a request to push it again." }
      deposit_count: { description: "In a repository's feed: how often it has been pushed by SWORD." }
      deposit_date: { description: When it was last pushed. }
      deposit_status: { description: How that ended. }
  - target: $.components.schemas["Embargo", "IncomingEmbargo"].properties.duration
    remove: true
  - target: $.components.schemas.Embargo.properties
    update:
      duration:
        { type: string, description: "In months, as the journal's licence has it. It may be empty, or any text." }
  - target: $.components.schemas.IncomingEmbargo.properties
    update:
      duration: { type: [string, integer], description: In months. Routing replaces it. }
  - target: $.components.schemas.Metadata.properties.license_ref
    update:
      description: The article's licence. It is always there, if only as `{}`.
  - target: $.components["examples", "responses"]..embargo
    update: { duration: "6" }

  - description: A deposit without a key crashes, and the parts of a form are checked.
    target: $.components.requestBodies.Deposit
    update:
      description: >-
        JSON alone, with no `charset` in its Content-Type, or a form with a package. Each part of the form needs a file name,
        and exactly its own Content-Type.

  - description: Conversions are made only if a repository asked for them, and publishers' links have a route of their own.
    target: $.paths["/notification/{id}/content/{file}"].get["security"]
    remove: true
  - target: $.paths["/notification/{id}/content/{file}"].get
    update:
      summary: Download a converted package
      description: Only the formats that the notification links to exist, each as `FORMAT.zip`.
  - target: $.paths["/notification/{id}/content/{file}"].get.responses["302"]
    remove: true
  - target: $.paths["/notification/{id}/content"].get
    update:
      description: For its sender, an admin, and the repositories that it was routed to. It does not expire.
  - target: $.components.responses.ProxiedLink
    update:
      description: The link stands for one on the publisher's own site. Any valid key will do.
  - target: $.components.responses["ContentRefused", "NoContent"]
    remove: true
  - target: $.paths
    update:
      /notification/{id}/proxy/{proxy}:
        get:
          operationId: followLink
          tags: [Retrieving]
          summary: Follow one of the publisher's links
          parameters:
            - { $ref: "#/components/parameters/notificationId" }
            - { name: proxy, in: path, required: true, description: From the link., schema: { type: string } }
          responses:
            "302": { $ref: "#/components/responses/ProxiedLink" }
      /config:
        get: &getConfig
          operationId: getConfig
          tags: [Matching]
          summary: Get a repository's matching parameters
          responses:
            "200":
              description: The lists that are not empty. An admin that names no repository gets no body.
              content:
                application/json:
                  schema: { $ref: "#/components/schemas/Config" }
            "400": { $ref: "#/components/responses/ConfigRefused" }
        post: &setConfig
          operationId: setConfig
          tags: [Matching]
          summary: Replace a repository's matching parameters
          requestBody:
            required: true
            content:
              application/json:
                schema: { $ref: "#/components/schemas/Config" }
                example: { name_variants: [University of Northwold] }
          responses:
            "200": { description: Saved. There is no body. }
            "400": { $ref: "#/components/responses/ConfigRefused" }
            "413": { $ref: "#/components/responses/TooLarge" }
            "415": { $ref: "#/components/responses/ConfigRefused" }
            "507": { $ref: "#/components/responses/NotStored" }
      /config/{repo_id}:
        get:
          <<: *getConfig
          operationId: getConfigOfRepository
          description: For an admin only.
          parameters: &repository [{ $ref: "#/components/parameters/repositoryId" }]
        post:
          <<: *setConfig
          operationId: setConfigOfRepository
          description: For an admin only.
          parameters: *repository
  - target: $.tags
    update: { name: Matching, description: What a repository wants to receive. }
  - target: $.components.schemas
    update:
      Config:
        type: object
        properties:
          id: { type: string, readOnly: true, description: The id of this record. }
          created_date: { $ref: "#/components/schemas/Timestamp", readOnly: true }
          last_updated: { $ref: "#/components/schemas/Timestamp", readOnly: true }
          repo: { type: string, readOnly: true, description: The repository's account id. }
          domains: { $ref: "#/components/schemas/Strings", description: Domains of authors' e-mail addresses. }
          excluded_domains: { $ref: "#/components/schemas/Strings", description: One hit keeps the article away. }
          name_variants: { $ref: "#/components/schemas/Strings", description: Names to look for in affiliations. }
          excluded_name_variants: { $ref: "#/components/schemas/Strings", description: One hit keeps the article away. }
          author_ids: { $ref: "#/components/schemas/Identifiers", description: "Such as ROR, Ringgold and ORCID." }
          grants: { $ref: "#/components/schemas/Strings", description: Grant numbers. }
          excluded_license: { $ref: "#/components/schemas/Strings", description: Licences that it does not want. }

  - description: A wrong key is refused everywhere, and anything can crash.
    target: $.paths.*.*.responses
    update:
      "401": { $ref: "#/components/responses/Unauthorised" }
      "500": { $ref: "#/components/responses/Crash" }
  - target: $.paths["/notification/{id}", "/notification/{id}/content", "/notification/{id}/content/{file}", "/notification/{id}/proxy/{proxy}"].get.responses
    update:
      "404": { $ref: "#/components/responses/Missing" }
