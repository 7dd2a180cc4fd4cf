# What v3 and v4 have in common. Each has an overlay of its own, which follows this one.
overlay: 1.0.0
info: { title: Publications Router as deployed, version: "1" }
actions:
  - target: $.info
    update:
      title: Jisc Publications Router, as deployed
      description: >-
        What the real server took and answered, where that is not what its documents say. `fakerouter serve --as-deployed`
        does the same. Every request needs a key, and notifications are deleted three months after routing.

  - description: A 401 is the web framework's page.
    target: $.components.responses
    update:
      Unauthorised:
        description: The key is missing or unknown.
        content: &page
          text/html:
            schema: { type: string }
      Forbidden:
        description: This is not for the account. Its role is wrong, it is switched off, or the thing is another's.
      Crash:
        description: The server failed.
        content:
          <<: *page
          application/json:
            schema: { $ref: "#/components/schemas/Error" }
      File:
        description: The file. A repository's download is logged as a delivery.
        headers:
          Content-Disposition: { $ref: "#/components/headers/ContentDisposition" }
        content:
          application/zip: &binary
            schema: { $ref: "#/components/schemas/Binary" }
          application/pdf: *binary
          application/xml: *binary
  - target: $.paths.*.*.responses["401", "403", "404"]
    remove: true

  - description: A package has the name under which it is stored, and only its sender and its targets may have it.
    target: $.paths["/notification/{id}/content/{file}"].get.responses
    remove: true
  - target: $.paths["/notification/{id}/content/{file}"].get
    update:
      summary: Download a package or an unpacked file
      description: Serves what the notification links to, such as `ArticleFilesJATS.zip` or `eprints-rioxx/NAME.pdf`. There is no `SimpleZip`.
      responses:
        "200": { $ref: "#/components/responses/File" }
  - target: $.components.parameters.file
    update: { example: ArticleFilesJATS.zip }
  - target: $.paths["/notification/{id}/content"].get
    update:
      description: Once it is routed, for its sender and the repositories that it went to. It is kept for 92 days.
  - target: $.paths["/notification/{id}"].get
    update:
      description: Every account sees the same body, even while it is queued. One that matches nobody is deleted.
  - target: $.paths["/routed/{repo_id}"].get
    update:
      description: For that repository, or an admin. One of `since` and `since_id` is required, and a `since` after midnight leaves out all of that day.

  - description: Notifications have more members, and dates are not always real ones.
    target: $.components.schemas.Article.properties
    update:
      doi: { type: string, description: "The first DOI, in lower case. Absent until it is routed." }
  - target: $.components.schemas.OutgoingNotification.properties.links
    update:
      description: The publisher's links, and once it is routed the router's.
  - target: $.components.schemas["Metadata", "PublicationDate", "History", "Embargo"]..[?@["$ref"] == "#/components/schemas/Date"]
    update:
      $ref: "#/components/schemas/ReadDate"
  - target: $.components.schemas
    update:
      ReadDate:
        description: Usually YYYY-MM-DD, YYYY-MM or YYYY. One that was read from JATS may be none of those.
        type: string
  - description: An embargo's duration is any text.
    target: $.components.schemas["Embargo", "IncomingEmbargo"].properties.duration.format
    remove: true
  - target: $.components.schemas.IncomingLinks.items.properties
    update:
      access: { type: string, enum: [public, router, special], description: "`public` unless given." }

  - description: A receipt's ids are numbers, and an admin's has fewer members.
    target: $.components.schemas.ListReceipt.properties.created_ids.items.type
    x-if-present: true
    remove: true
  - target: $.components.schemas.ListReceipt.properties.created_ids
    x-if-present: true
    update:
      description: The new notifications' ids. An admin does not get them.
      items: { type: integer }
  - target: $.components.schemas.ListReceipt.required[?@ == "created_ids"]
    x-if-present: true
    remove: true
  - target: $.components.responses["ListCreated", "ListPartlyCreated"]..created_ids
    x-if-present: true
    remove: true

  - description: The matching parameters can be added to, and an admin can have anyone's.
    target: $.components.schemas.Config.properties["id", "repository", "created_date", "last_updated"]
    remove: true
  - target: $.components.schemas.IncomingConfig.additionalProperties
    remove: true
  - target: $.paths["/config"].get.responses["200"]..example["id", "repository", "created_date", "last_updated"]
    remove: true
  - target: $.paths
    update:
      /config:
        get:
          description: Only the lists that have been set. If none has, the answer is 500.
          responses:
            "400": &bad { $ref: "#/components/responses/BadRequest" }
        post:
          description: Replaces the lists that are sent, and keeps the others. A CSV file's name must end in `.csv`.
        patch: &add
          operationId: addToConfig
          tags: [Matching]
          summary: Add to a repository's matching parameters
          requestBody:
            required: true
            content:
              application/json:
                schema: { $ref: "#/components/schemas/IncomingConfig" }
              multipart/form-data:
                schema: { $ref: "#/components/schemas/ConfigUpload" }
                encoding:
                  file: { contentType: text/csv }
          responses:
            "204": { $ref: "#/components/responses/ConfigSaved" }
            "400": *bad
            "413": { $ref: "#/components/responses/TooLarge" }
            "507": { $ref: "#/components/responses/NotStored" }
      /config/{repo_id}:
        get:
          operationId: getConfigOfRepository
          tags: [Matching]
          summary: Get a repository's matching parameters, as that repository or an admin
          parameters: &repository [{ $ref: "#/components/parameters/repositoryId" }]
          responses:
            "200":
              description: The lists that have been set.
              content:
                application/json:
                  schema: { $ref: "#/components/schemas/Config" }
        post:
          <<: *add
          operationId: setConfigOfRepository
          summary: Replace some of a repository's matching parameters
          parameters: *repository
        patch:
          <<: *add
          operationId: addToConfigOfRepository
          parameters: *repository

  - target: $.paths.*.*.responses
    update:
      "401": { $ref: "#/components/responses/Unauthorised" }
      "403": { $ref: "#/components/responses/Forbidden" }
      "500": { $ref: "#/components/responses/Crash" }
  - target: $.paths["/routed/{repo_id}", "/notification/{id}", "/notification/{id}/content", "/notification/{id}/content/{file}", "/config/{repo_id}"].*.responses
    update:
      "404": { $ref: "#/components/responses/NotFound" }
