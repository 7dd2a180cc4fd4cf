openapi: 3.1.0
info:
  title: Jisc Publications Router
  version: "4"
  description: >-
    Publishers send notifications of articles, with or without a package of files. The router matches them to
    repositories, which page through their feeds and download the packages. This file states the documented contract;
    the service itself was at https://pubrouter.jisc.ac.uk/api/v4.
    Every request needs a key, and notifications are deleted three months after routing.
  x-service: pubrouter
  license: { name: MIT, identifier: MIT }
servers:
  - url: http://127.0.0.1:4010/api/v4
    description: A local fakerouter
security:
  - apiKey: []
tags:
  - { name: Sending, description: For publishers. }
  - { name: Retrieving, description: For repositories. }
  - { name: Matching, description: What a repository wants to receive. }
paths:
  /validate:
    post:
      operationId: validate
      tags: [Sending]
      summary: Check a notification without sending it
      description: Takes what `POST /notification` takes, reports errors and issues, and stores nothing.
      requestBody: { $ref: "#/components/requestBodies/Deposit" }
      responses:
        "200": { $ref: "components.yaml#/components/responses/Valid" }
        "400": { $ref: "components.yaml#/components/responses/Invalid" }
        "401": { $ref: "components.yaml#/components/responses/Unauthorised" }
        "403": { $ref: "components.yaml#/components/responses/Forbidden" }
        "413": { $ref: "components.yaml#/components/responses/TooLarge" }
  /validate/list:
    post:
      operationId: validateList
      tags: [Sending]
      summary: Check a list of notifications without sending it
      description: Takes what `POST /notification/list` takes. Each message names the id of its item.
      requestBody: { $ref: "#/components/requestBodies/List" }
      responses:
        "200": { $ref: "components.yaml#/components/responses/Valid" }
        "400": { $ref: "components.yaml#/components/responses/Invalid" }
        "401": { $ref: "components.yaml#/components/responses/Unauthorised" }
        "403": { $ref: "components.yaml#/components/responses/Forbidden" }
        "413": { $ref: "components.yaml#/components/responses/TooLarge" }
  /notification:
    post:
      operationId: createNotification
      tags: [Sending]
      summary: Send a notification
      description: Queues it for routing, which happens later. It must be well formed, but need not be complete.
      requestBody: { $ref: "#/components/requestBodies/Deposit" }
      responses:
        "201":
          description: Queued for routing.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Receipt" }
              example: { id: 100001, location: "http://127.0.0.1:4010/api/v4/notification/100001" }
        "400": { $ref: "components.yaml#/components/responses/BadRequest" }
        "401": { $ref: "components.yaml#/components/responses/Unauthorised" }
        "403": { $ref: "components.yaml#/components/responses/Forbidden" }
        "413": { $ref: "components.yaml#/components/responses/TooLarge" }
        "507": { $ref: "components.yaml#/components/responses/NotStored" }
  /notification/list:
    post:
      operationId: createNotificationList
      tags: [Sending]
      summary: Send a list of notifications
      description: Metadata only. Each item is queued or refused by itself.
      requestBody: { $ref: "#/components/requestBodies/List" }
      responses:
        "201": { $ref: "components.yaml#/components/responses/ListCreated" }
        "202": { $ref: "components.yaml#/components/responses/ListPartlyCreated" }
        "400": { $ref: "components.yaml#/components/responses/BadRequest" }
        "401": { $ref: "components.yaml#/components/responses/Unauthorised" }
        "403": { $ref: "components.yaml#/components/responses/Forbidden" }
        "413": { $ref: "components.yaml#/components/responses/TooLarge" }
        "507": { $ref: "components.yaml#/components/responses/NotStored" }
  /routed/{repo_id}:
    get:
      operationId: listRoutedForRepository
      tags: [Retrieving]
      summary: List one repository's notifications
      description: In ascending order of `id`, which is also that of `analysis_date`. One of `since` and `since_id` is required.
      parameters:
        - { $ref: "components.yaml#/components/parameters/repositoryId" }
        - { $ref: "#/components/parameters/since" }
        - { $ref: "#/components/parameters/sinceId" }
        - { $ref: "components.yaml#/components/parameters/page" }
        - { $ref: "components.yaml#/components/parameters/pageSize" }
      responses:
        "200": { $ref: "#/components/responses/Feed" }
        "400": { $ref: "components.yaml#/components/responses/BadRequest" }
        "401": { $ref: "components.yaml#/components/responses/Unauthorised" }
        "404": { $ref: "components.yaml#/components/responses/NotFound" }
  /notification/{id}:
    get:
      operationId: getNotification
      tags: [Retrieving]
      summary: Get one notification
      description: Every account sees the same body. Until it is routed, only its sender sees it.
      parameters:
        - { $ref: "components.yaml#/components/parameters/notificationId" }
      responses:
        "200":
          description: The notification.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/OutgoingNotification" }
              examples:
                routed: { $ref: "#/components/examples/Outgoing" }
        "401": { $ref: "components.yaml#/components/responses/Unauthorised" }
        "404": { $ref: "components.yaml#/components/responses/NotFound" }
  /notification/{id}/content:
    get:
      operationId: getContent
      tags: [Retrieving]
      summary: Download the package as it was sent
      description: For its sender and the repositories that it went to. It is kept for 90 days from receipt. HEAD works too.
      parameters:
        - { $ref: "components.yaml#/components/parameters/notificationId" }
      responses:
        "200": { $ref: "components.yaml#/components/responses/Package" }
        "401": { $ref: "components.yaml#/components/responses/Unauthorised" }
        "403":
          description: The caller neither sent this notification nor is a repository that it was routed to.
          content:
            application/json:
              schema: { $ref: "components.yaml#/components/schemas/Error" }
        "404": { $ref: "components.yaml#/components/responses/NotFound" }
  /notification/{id}/content/{file}:
    get:
      operationId: getContentFile
      tags: [Retrieving]
      summary: Download a converted package or an unpacked file
      description: Serves `SimpleZip.zip`; and, if a matched repository wants unpacked files, `eprints-rioxx/NAME.pdf` and `eprints-rioxx/non-pdf-files.zip`.
      parameters:
        - { $ref: "components.yaml#/components/parameters/notificationId" }
        - { $ref: "components.yaml#/components/parameters/file" }
      responses:
        "200":
          description: The file. A repository's download is logged as a delivery.
          headers:
            Content-Disposition: { $ref: "components.yaml#/components/headers/ContentDisposition" }
          content:
            application/zip:
              schema: { $ref: "components.yaml#/components/schemas/Binary" }
            application/pdf:
              schema: { $ref: "components.yaml#/components/schemas/Binary" }
        "401": { $ref: "components.yaml#/components/responses/Unauthorised" }
        "403":
          description: The caller neither sent this notification nor is a repository that it was routed to.
          content:
            application/json:
              schema: { $ref: "components.yaml#/components/schemas/Error" }
        "404": { $ref: "components.yaml#/components/responses/NotFound" }
  /config:
    get:
      operationId: getConfig
      tags: [Matching]
      summary: Get the calling repository's matching parameters
      description: One hit on any of them routes a notification to the repository.
      responses:
        "200":
          description: The parameters.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Config" }
              example:
                id: repository
                repository: repository
                created_date: "2026-01-01T00:00:00Z"
                last_updated: "2026-03-06T10:00:00Z"
                name_variants: [University of Northwold]
                domains: [northwold.example]
        "401": { $ref: "components.yaml#/components/responses/Unauthorised" }
        "403": { $ref: "components.yaml#/components/responses/Forbidden" }
    post:
      operationId: setConfig
      tags: [Matching]
      summary: Set the calling repository's matching parameters
      description: Replaces the lists that are sent, and keeps the others.
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/Config" }
            example: { name_variants: [University of Northwold], domains: [northwold.example] }
          multipart/form-data:
            schema: { $ref: "components.yaml#/components/schemas/ConfigUpload" }
            encoding:
              file: { contentType: text/csv }
      responses:
        "204": { $ref: "components.yaml#/components/responses/ConfigSaved" }
        "400": { $ref: "components.yaml#/components/responses/BadRequest" }
        "401": { $ref: "components.yaml#/components/responses/Unauthorised" }
        "403": { $ref: "components.yaml#/components/responses/Forbidden" }
        "413": { $ref: "components.yaml#/components/responses/TooLarge" }
        "507": { $ref: "components.yaml#/components/responses/NotStored" }
components:
  securitySchemes:
    apiKey:
      type: apiKey
      in: query
      name: api_key
      description: The account's key. In a default fakerouter it is `publisher-key` or `repository-key`.
  parameters:
    since:
      name: since
      in: query
      description: List notifications analysed at or after this time. A date alone means midnight UTC.
      schema: { $ref: "components.yaml#/components/schemas/Since" }
      example: "2026-01-01"
    sinceId:
      name: since_id
      in: query
      description: List notifications with a larger id. If both are sent, this is the one used.
      schema: { type: integer }
  responses:
    Feed:
      description: One page, oldest first. It does not say which repositories a notification went to.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Feed" }
          example:
            since: "2026-01-01T00:00:00Z"
            since_id: null
            page: 1
            pageSize: 25
            timestamp: "2026-03-06T10:00:00Z"
            total: 1
            notifications:
              - &outgoing
                id: 100001
                created: "2026-03-06T09:00:00Z"
                analysis_date: "2026-03-06T09:20:00Z"
                provider: { agent: larkspur-feeder/1.0 }
                content: { packaging_format: "https://pubrouter.jisc.ac.uk/FilesAndJATS" }
                links:
                  - type: package
                    format: application/zip
                    access: router
                    url: http://127.0.0.1:4010/api/v4/notification/100001/content
                    packaging: https://pubrouter.jisc.ac.uk/FilesAndJATS
                metadata: &metadata
                  journal:
                    title: Annals of Upland Hydrology
                    publisher: [Larkspur Press]
                    identifier: [{ type: eissn, id: 1111-1119 }]
                  article:
                    title: Peat pipes after drought
                    version: VoR
                    identifier: [{ type: doi, id: 10.5555/example.1 }]
                  author:
                    - type: corresp
                      name: { firstname: Maren, surname: Adeyemi }
                      identifier: [{ type: email, id: m.adeyemi@northwold.example }]
                      affiliations: [{ raw: University of Northwold, org: University of Northwold }]
                  publication_status: Published
  examples:
    Outgoing:
      value: *outgoing
    Incoming:
      value: &incoming
        event: published
        provider: { agent: larkspur-feeder/1.0 }
        metadata: *metadata
  requestBodies:
    Deposit:
      required: true
      description: >-
        JSON alone, or JSON with a package. With a package the JSON must name `content.packaging_format`, and need
        say nothing else: the rest is read from the JATS. Where both give a value, the JSON's stands.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/IncomingNotification" }
          examples:
            article: { $ref: "#/components/examples/Incoming" }
        multipart/related:
          schema: { $ref: "#/components/schemas/PackageDeposit" }
          encoding:
            metadata: { contentType: application/json }
            content: { contentType: application/zip }
        multipart/form-data:
          schema: { $ref: "#/components/schemas/PackageDeposit" }
          encoding:
            metadata: { contentType: application/json }
            content: { contentType: application/zip }
    List:
      required: true
      content:
        application/json:
          schema:
            type: array
            items: { $ref: "#/components/schemas/ListItem" }
          example: [{ id: 1, notification: *incoming }]
  schemas:
    IncomingNotification:
      description: A deposit needs none of these fields, but those marked so must be there to pass validation.
      type: object
      additionalProperties: false
      properties:
        event: { $ref: "components.yaml#/components/schemas/Event" }
        provider: { $ref: "components.yaml#/components/schemas/IncomingProvider" }
        content: { $ref: "components.yaml#/components/schemas/Content" }
        links: { $ref: "components.yaml#/components/schemas/IncomingLinks" }
        metadata: { $ref: "#/components/schemas/IncomingMetadata" }
    OutgoingNotification:
      description: Empty elements are left out. So is whatever the publisher did not send, even if validation needs it.
      type: object
      required: [id, created]
      properties:
        id: { type: integer, description: Larger for each notification. }
        created: { $ref: "components.yaml#/components/schemas/Timestamp", description: "When it was received." }
        analysis_date:
          {
            $ref: "components.yaml#/components/schemas/Timestamp",
            description: "When it was routed. Absent until then.",
          }
        event: { $ref: "components.yaml#/components/schemas/Event" }
        provider:
          type: object
          properties:
            agent: { type: string, description: The software that sent the notification. }
        content: { $ref: "components.yaml#/components/schemas/Content" }
        links:
          description: The router's packages, the original first, then the publisher's links.
          type: array
          items:
            allOf:
              - { $ref: "components.yaml#/components/schemas/Link" }
              - type: object
                required: [access]
                properties:
                  access:
                    description: "`public` needs no key; `router` is a package; `special` is an unpacked file."
                    type: string
                    enum: [public, router, special]
        metadata: { $ref: "#/components/schemas/Metadata" }
        dup_diffs:
          description: >-
            Present when the DOI has been routed before. The first entry compares this notification with the original;
            a second compares it with all that earlier repeats have added.
          type: array
          items: { $ref: "#/components/schemas/DuplicateDifference" }
    IncomingMetadata:
      type: object
      additionalProperties: false
      properties: &metadataFields
        journal: { $ref: "components.yaml#/components/schemas/Journal" }
        article: { $ref: "#/components/schemas/Article" }
        author:
          description: In byline order. Routing looks at these. At least one is needed to pass validation.
          type: array
          items: { $ref: "#/components/schemas/Person" }
        contributor:
          description: Editors and others. Routing ignores them.
          type: array
          items: { $ref: "#/components/schemas/Person" }
        accepted_date:
          { $ref: "components.yaml#/components/schemas/Date", description: "When the article was accepted." }
        publication_date: { $ref: "components.yaml#/components/schemas/PublicationDate" }
        history_date: { $ref: "components.yaml#/components/schemas/History" }
        publication_status: { type: string, description: Published or Accepted. Needed to pass validation. }
        funding: { $ref: "components.yaml#/components/schemas/Funding" }
        embargo: { $ref: "components.yaml#/components/schemas/Embargo" }
        license_ref:
          description: The article's licences.
          type: array
          items: { $ref: "components.yaml#/components/schemas/Licence" }
        peer_reviewed: { type: boolean, description: Whether the article was peer reviewed. }
        ack: { type: string, description: The acknowledgements. }
    Metadata:
      type: object
      properties:
        <<: *metadataFields
        license_ref:
          description: The article's licences.
          type: array
          items: { $ref: "components.yaml#/components/schemas/RankedLicence" }
    Article:
      type: object
      additionalProperties: false
      properties:
        title: { type: string, description: Needed to pass validation. }
        subtitle: { $ref: "components.yaml#/components/schemas/Strings", description: "Any subtitles." }
        type: { type: string, description: "The kind of article, such as research-article or review." }
        version:
          { type: string, description: "In NISO's terms, such as AM, P, VoR, CVoR or EVoR. Needed to pass validation." }
        start_page: { type: string, description: The first page. }
        end_page: { type: string, description: The last page. }
        page_range: { type: string, description: "The pages as text, which allows for gaps." }
        num_pages: { type: string, description: How many pages there are. }
        e_num: { type: string, description: The article number that stands in for pages. }
        language:
          { $ref: "components.yaml#/components/schemas/Strings", description: "The languages that it is published in." }
        abstract: { type: string, description: As plain text. }
        identifier:
          {
            $ref: "components.yaml#/components/schemas/Identifiers",
            description: "The DOI and others. Needed to pass validation.",
          }
        subject: { $ref: "components.yaml#/components/schemas/Strings", description: "Categories and keywords." }
    Person:
      type: object
      additionalProperties: false
      properties:
        type: { type: string, description: "The part played, such as author, corresp or editor." }
        name: { $ref: "components.yaml#/components/schemas/PersonName" }
        organisation_name: { type: string, description: "In place of `name`, for a group." }
        identifier:
          {
            $ref: "components.yaml#/components/schemas/Identifiers",
            description: "ORCIDs and e-mail addresses. Used in routing.",
          }
        affiliations:
          description: Used in routing. An author needs one to pass validation.
          type: array
          items: { $ref: "#/components/schemas/Affiliation" }
    Affiliation:
      type: object
      additionalProperties: false
      properties:
        org: { type: string, description: The institution's name alone. }
        dept: { type: string, description: The department or other unit. }
        street: { type: string, description: The street address. }
        city: { type: string, description: The town or city. }
        state: { type: string, description: The state or region. }
        postcode: { type: string, description: The postal code. }
        country: { type: string, description: The country's name. }
        country_code: { type: string, description: Its two-letter code. }
        identifier:
          {
            $ref: "components.yaml#/components/schemas/Identifiers",
            description: "The institution's ROR, GRID, ISNI, Crossref or Ringgold ids.",
          }
        raw:
          {
            type: string,
            description: The whole affiliation as text. The router makes it from the parts if it is absent.,
          }
    DuplicateDifference:
      description: Each `n_` member is this notification's count less the earlier one.
      type: object
      properties:
        old_date:
          {
            $ref: "components.yaml#/components/schemas/Timestamp",
            description: "When the earlier metadata was routed.",
          }
        old_bits:
          { type: integer, format: int64, description: A bit for each kind of metadata that it had. Up to 44 bits. }
        curr_bits: { type: integer, format: int64, description: The same for this notification. }
        n_auth: { type: integer, description: Authors. }
        n_orcid: { type: integer, description: Authors with an ORCID. }
        n_fund: { type: integer, description: Funders. }
        n_fund_id: { type: integer, description: Funder identifiers. }
        n_grant: { type: integer, description: Grants. }
        n_lic: { type: integer, description: Licences. }
        n_struct_aff: { type: integer, description: Authors' affiliations with more than `raw`. }
        n_aff_ids: { type: integer, description: Authors' affiliations with identifiers. }
        n_cont: { type: integer, description: Contributors. }
        n_hist: { type: integer, description: History dates. }
    PackageDeposit:
      type: object
      required: [metadata, content]
      properties:
        metadata:
          $ref: "#/components/schemas/IncomingNotification"
          examples: [{ content: { packaging_format: "https://pubrouter.jisc.ac.uk/FilesAndJATS" } }]
        content:
          {
            $ref: "components.yaml#/components/schemas/Binary",
            description: "A zip without folders: a JATS file named *.xml, and any other files.",
          }
    ListItem:
      type: object
      required: [id, notification]
      properties:
        id: { description: "Any value, best unique in the list. It comes back in the answer and is not stored." }
        notification: { $ref: "#/components/schemas/IncomingNotification" }
    Receipt:
      type: object
      required: [id, location]
      properties:
        id: { type: integer, description: The new notification's id. }
        location: { type: string, description: Where to read it. }
    Feed:
      allOf:
        - { $ref: "components.yaml#/components/schemas/Page" }
        - type: object
          required: [since, since_id, notifications]
          properties:
            since:
              { type: string, description: "The `since` of the request as a full time, or empty if it was not used." }
            since_id: { type: [integer, "null"], description: "The `since_id` of the request, or null." }
            notifications:
              type: array
              items: { $ref: "#/components/schemas/OutgoingNotification" }
    Config:
      type: object
      additionalProperties: false
      properties:
        id: { type: [string, integer], readOnly: true, description: The id of this record. }
        repository: { type: [string, integer], readOnly: true, description: The repository's account id. }
        created_date:
          {
            $ref: "components.yaml#/components/schemas/Timestamp",
            readOnly: true,
            description: When it was first saved.,
          }
        last_updated:
          {
            $ref: "components.yaml#/components/schemas/Timestamp",
            readOnly: true,
            description: When it was last saved.,
          }
        name_variants:
          { $ref: "components.yaml#/components/schemas/Strings", description: "Names to look for in affiliations." }
        postcodes:
          { $ref: "components.yaml#/components/schemas/Strings", description: "Postcodes to look for in affiliations." }
        domains:
          { $ref: "components.yaml#/components/schemas/Strings", description: "Domains of authors' e-mail addresses." }
        grants: { $ref: "components.yaml#/components/schemas/Strings", description: "Grant numbers." }
        orcids: { $ref: "components.yaml#/components/schemas/Strings", description: "Authors' ORCIDs." }
        emails:
          { $ref: "components.yaml#/components/schemas/Strings", description: "Authors' addresses at other domains." }
        org_ids:
          {
            $ref: "components.yaml#/components/schemas/Strings",
            description: "As TYPE:value, where TYPE is ROR, GRID, ISNI, CROSSREF or RINGGOLD.",
          }
