openapi: 3.1.0
info:
  title: Jisc Publications Router
  version: "3"
  description: >-
    Publishers send notifications of articles, with or without a package of files. The router matches them to
    repositories, which page through their feeds and download the packages. This file states the documented contract;
    the service itself was at https://pubrouter.jisc.ac.uk/api/v3.
  x-service: pubrouter
  license: { name: MIT, identifier: MIT }
servers:
  - url: http://127.0.0.1:4010/api/v3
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
              example: { id: "100001", location: "http://127.0.0.1:4010/api/v3/notification/100001" }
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
  /routed:
    get:
      operationId: listRouted
      tags: [Retrieving]
      summary: List all routed notifications
      description: Every notification that went to at least one repository, in the order of `analysis_date`. Pages never change; new notifications join the end.
      security: [{}, { apiKey: [] }]
      parameters:
        - { $ref: "components.yaml#/components/parameters/since" }
        - { $ref: "components.yaml#/components/parameters/page" }
        - { $ref: "components.yaml#/components/parameters/pageSize" }
      responses:
        "200": { $ref: "#/components/responses/Feed" }
        "400": { $ref: "components.yaml#/components/responses/BadRequest" }
  /routed/{repo_id}:
    get:
      operationId: listRoutedForRepository
      tags: [Retrieving]
      summary: List one repository's notifications
      description: The part of `/routed` that went to this repository.
      security: [{}, { apiKey: [] }]
      parameters:
        - { $ref: "components.yaml#/components/parameters/repositoryId" }
        - { $ref: "components.yaml#/components/parameters/since" }
        - { $ref: "components.yaml#/components/parameters/page" }
        - { $ref: "components.yaml#/components/parameters/pageSize" }
      responses:
        "200": { $ref: "#/components/responses/Feed" }
        "400": { $ref: "components.yaml#/components/responses/BadRequest" }
        "404": { $ref: "components.yaml#/components/responses/NotFound" }
  /notification/{id}:
    get:
      operationId: getNotification
      tags: [Retrieving]
      summary: Get one notification
      description: Anyone may read a routed notification. Its sender may read it at any time, and sees more of `provider`.
      security: [{}, { apiKey: [] }]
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
        "404":
          description: The id is unknown (no body), or the notification is unrouted and the caller did not send it (a page).
          content:
            text/html:
              schema: { type: string }
  /notification/{id}/content:
    get:
      operationId: getContent
      tags: [Retrieving]
      summary: Download the package as it was sent
      description: For its sender, and for any repository once it is routed. It is kept for 90 days from receipt. HEAD works too.
      parameters:
        - { $ref: "components.yaml#/components/parameters/notificationId" }
      responses:
        "200": { $ref: "components.yaml#/components/responses/Package" }
        "401": { $ref: "components.yaml#/components/responses/ContentRefused" }
        "404": { $ref: "components.yaml#/components/responses/NoContent" }
  /notification/{id}/content/{file}:
    get:
      operationId: getContentFile
      tags: [Retrieving]
      summary: Download a converted package, or follow a proxied link
      description: A package needs a key, as the original does; SimpleZip is served as `SimpleZip` and `SimpleZip.zip`. A proxied link needs none.
      security: [{}, { apiKey: [] }]
      parameters:
        - { $ref: "components.yaml#/components/parameters/notificationId" }
        - { $ref: "components.yaml#/components/parameters/file" }
      responses:
        "200": { $ref: "components.yaml#/components/responses/Package" }
        "302": { $ref: "components.yaml#/components/responses/ProxiedLink" }
        "401": { $ref: "components.yaml#/components/responses/ContentRefused" }
        "404": { $ref: "components.yaml#/components/responses/NoContent" }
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
      description: Replaces all of them, so a list that is not sent is emptied.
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
  responses:
    Feed:
      description: One page, oldest first. It does not say which repositories a notification went to.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Feed" }
          example:
            since: "2026-01-01T00:00:00Z"
            page: 1
            pageSize: 25
            timestamp: "2026-03-06T10:00:00Z"
            total: 1
            notifications:
              - &outgoing
                id: "100001"
                created_date: "2026-03-06T09:00:00Z"
                analysis_date: "2026-03-06T09:20:00Z"
                provider: { agent: larkspur-feeder/1.0 }
                content: { packaging_format: "https://pubrouter.jisc.ac.uk/FilesAndJATS" }
                links:
                  - type: package
                    format: application/zip
                    access: router
                    url: http://127.0.0.1:4010/api/v3/notification/100001/content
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
                      affiliation: University of Northwold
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
        metadata: { $ref: "#/components/schemas/Metadata" }
    OutgoingNotification:
      description: Empty elements are left out. So is whatever the publisher did not send, even if validation needs it.
      type: object
      required: [id, created_date]
      properties:
        id: { type: string, description: Opaque and permanent. }
        created_date: { $ref: "components.yaml#/components/schemas/Timestamp", description: "When it was received." }
        analysis_date:
          {
            $ref: "components.yaml#/components/schemas/Timestamp",
            description: "When it was routed. Absent until then.",
          }
        event: { $ref: "components.yaml#/components/schemas/Event" }
        provider: { $ref: "components.yaml#/components/schemas/Provider" }
        content: { $ref: "components.yaml#/components/schemas/Content" }
        links:
          description: The router's packages, the original first, then the publisher's links.
          type: array
          items:
            allOf:
              - { $ref: "components.yaml#/components/schemas/Link" }
              - type: object
                properties:
                  access:
                    { type: string, description: "`public` needs no key; `router` is kept by the router for 90 days." }
        metadata: { $ref: "#/components/schemas/Metadata" }
    Metadata:
      type: object
      additionalProperties: false
      properties:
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
        free2read:
          description: When anyone may read the article at no charge.
          type: object
          additionalProperties: false
          properties:
            start: { type: string, description: "YYYY-MM-DD, or empty." }
            end: { type: string, description: "YYYY-MM-DD, or empty." }
    Article:
      type: object
      additionalProperties: false
      properties:
        title: { type: string, description: Needed to pass validation. }
        sub_title: { $ref: "components.yaml#/components/schemas/Strings", description: "Any subtitles." }
        subtitle:
          { $ref: "components.yaml#/components/schemas/Strings", description: "Accepted in place of `sub_title`." }
        type: { type: string, description: "The kind of article, such as research-article or review." }
        version:
          { type: string, description: "In NISO's terms, such as AM, P, VoR, CVoR or EVoR. Needed to pass validation." }
        start_page: { type: string, description: The first page. }
        end_page: { type: string, description: The last page. }
        page_range: { type: string, description: "The pages as text, which allows for gaps." }
        num_pages: { type: string, description: How many pages there are. }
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
        affiliation: { type: string, description: All of the person's affiliations as one text. Used in routing. }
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
        id: { type: string, description: The new notification's id. }
        location: { type: string, description: Where to read it. }
    Feed:
      allOf:
        - { $ref: "components.yaml#/components/schemas/Page" }
        - type: object
          required: [since, notifications]
          properties:
            since:
              {
                $ref: "components.yaml#/components/schemas/Timestamp",
                description: "The `since` of the request, as a full time.",
              }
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
