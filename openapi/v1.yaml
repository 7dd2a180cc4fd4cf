openapi: 3.1.0
info:
  title: DeepGreen
  version: "1"
  description: >-
    Publishers send notifications of articles, with or without a package of files. The router matches them to
    repositories, which page through their feeds and download the packages. This file states the documented contract;
    the service itself is at https://www.oa-deepgreen.de/api/v1.
  x-service: deepgreen
  license: { name: MIT, identifier: MIT }
servers:
  - url: http://127.0.0.1:4010/api/v1
    description: A local fakerouter
security:
  - apiKey: []
tags:
  - { name: Sending, description: For publishers. }
  - { name: Retrieving, description: For repositories. }
paths:
  /validate:
    post:
      operationId: validate
      tags: [Sending]
      summary: Check a notification without sending it
      description: Takes what `POST /notification` takes, and stores nothing.
      requestBody: { $ref: "#/components/requestBodies/Deposit" }
      responses:
        "204":
          description: It is valid. There is no body.
        "400": { $ref: "components.yaml#/components/responses/BadRequest" }
        "401":
          description: The key is missing or unknown, or is not a publisher's. There is no body.
        "413": { $ref: "components.yaml#/components/responses/TooLarge" }
  /notification:
    post:
      operationId: createNotification
      tags: [Sending]
      summary: Send a notification
      description: Queues it for routing, which happens later. It must be well formed, but need not be complete.
      requestBody: { $ref: "#/components/requestBodies/Deposit" }
      responses:
        "202":
          description: Queued for routing.
          headers:
            Location:
              description: Where to read the notification.
              required: true
              schema: { type: string }
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Receipt" }
              example:
                status: accepted
                id: 5d0c1e7a9b3f4c62a8e41f07c3b92d15
                location: http://127.0.0.1:4010/api/v1/notification/5d0c1e7a9b3f4c62a8e41f07c3b92d15
        "400": { $ref: "components.yaml#/components/responses/BadRequest" }
        "401":
          description: The key is missing or unknown, or is not a publisher's. There is no body.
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
      description: The part of `/routed` that went to this repository. An unknown id has an empty feed.
      security: [{}, { apiKey: [] }]
      parameters:
        - { $ref: "components.yaml#/components/parameters/repositoryId" }
        - { $ref: "components.yaml#/components/parameters/since" }
        - { $ref: "components.yaml#/components/parameters/page" }
        - { $ref: "components.yaml#/components/parameters/pageSize" }
      responses:
        "200": { $ref: "#/components/responses/Feed" }
        "400": { $ref: "components.yaml#/components/responses/BadRequest" }
  /notification/{id}:
    get:
      operationId: getNotification
      tags: [Retrieving]
      summary: Get one notification
      description: Anyone may read a routed notification. Its sender may read it at any time, and also sees `provider`.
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
          description: The id is unknown, or the notification is unrouted and the caller did not send it. There is no body.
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
                id: 5d0c1e7a9b3f4c62a8e41f07c3b92d15
                created_date: "2026-03-06T09:00:00Z"
                analysis_date: "2026-03-06T09:20:00Z"
                content: { packaging_format: "https://datahub.deepgreen.org/FilesAndJATS" }
                embargo: { start: "2026-03-01T00:00:00Z", end: "2026-09-01T00:00:00Z", duration: 6 }
                links:
                  - type: package
                    format: application/zip
                    url: http://127.0.0.1:4010/api/v1/notification/5d0c1e7a9b3f4c62a8e41f07c3b92d15/content
                    packaging: https://datahub.deepgreen.org/FilesAndJATS
                metadata: &metadata
                  title: Peat pipes after drought
                  publisher: Larkspur Press
                  source:
                    name: Annals of Upland Hydrology
                    identifier: [{ type: eissn, id: 1111-1119 }]
                  identifier: [{ type: doi, id: 10.5555/example.1 }]
                  author: [{ name: Maren Adeyemi, affiliation: University of Northwold }]
  examples:
    Outgoing:
      value: *outgoing
    Incoming:
      value:
        event: publication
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
        multipart/form-data:
          schema: { $ref: "#/components/schemas/PackageDeposit" }
          encoding:
            metadata: { contentType: application/json }
            content: { contentType: application/zip }
  schemas:
    IncomingNotification:
      description: Every field is optional, but there must be something to route on to pass validation.
      type: object
      additionalProperties: false
      properties:
        event: { type: string, description: "What happened to the article, such as acceptance or publication." }
        provider: { $ref: "components.yaml#/components/schemas/IncomingProvider" }
        content: { $ref: "components.yaml#/components/schemas/Content" }
        embargo: { $ref: "#/components/schemas/IncomingEmbargo" }
        links: { $ref: "components.yaml#/components/schemas/IncomingLinks" }
        metadata: { $ref: "#/components/schemas/Metadata" }
    OutgoingNotification:
      description: Empty elements are left out. Only the sender sees `provider`.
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
        event: { type: string, description: What happened to the article. }
        provider: { $ref: "components.yaml#/components/schemas/Provider" }
        content: { $ref: "components.yaml#/components/schemas/Content" }
        embargo: { $ref: "#/components/schemas/Embargo" }
        links:
          description: The router's packages, the original first, then a proxy for each of the publisher's links.
          type: array
          items: { $ref: "components.yaml#/components/schemas/Link" }
        metadata: { $ref: "#/components/schemas/Metadata" }
    IncomingEmbargo:
      type: object
      additionalProperties: false
      properties:
        start: { $ref: "components.yaml#/components/schemas/Date" }
        end: { $ref: "components.yaml#/components/schemas/Date" }
        duration:
          description: In months, as a number or as digits in a string.
          type: [integer, string]
          format: months
          minimum: 0
          maximum: 9999
    Embargo:
      description: When a repository may show the article. If `end` is given, the other two are only for information.
      type: object
      additionalProperties: false
      properties:
        start: { $ref: "components.yaml#/components/schemas/Date" }
        end: { $ref: "components.yaml#/components/schemas/Date" }
        duration: { type: integer, minimum: 0, maximum: 9999, description: In months. }
    Metadata:
      type: object
      additionalProperties: false
      properties:
        title: { type: string, description: "The article's title." }
        journal: { type: string, description: "The journal's name." }
        volume: { type: string, description: "The volume that holds the article." }
        issue: { type: string, description: "The issue that holds the article." }
        fpage: { type: string, description: "The first page." }
        lpage: { type: string, description: "The last page." }
        version: { type: string, description: "Which version this is, such as AAM or VoR." }
        publisher: { type: string, description: "The publisher's name." }
        type: { type: string, description: "The kind of article." }
        language:
          { type: string, description: "An ISO 639-2/B code. Other ISO 639 codes and English names are converted." }
        publication_date: { $ref: "components.yaml#/components/schemas/Date", description: "When it was published." }
        date_accepted: { $ref: "components.yaml#/components/schemas/Date", description: "When it was accepted." }
        date_submitted: { $ref: "components.yaml#/components/schemas/Date", description: "When it was submitted." }
        source:
          description: The journal.
          type: object
          additionalProperties: false
          properties:
            name: { type: string, description: Its name. }
            identifier: { $ref: "components.yaml#/components/schemas/Identifiers", description: "Its ISSNs." }
        license_ref:
          description: The article's licence.
          type: object
          additionalProperties: false
          properties:
            title: { type: string, description: The licence's name. }
            type: { type: string, description: "Its kind, in free text." }
            url: { type: string, description: Where its terms are. }
            version: { type: string, description: Such as 4.0. }
        identifier:
          { $ref: "components.yaml#/components/schemas/Identifiers", description: "The article's DOI and other ids." }
        author:
          description: In byline order. Routing looks at these.
          type: array
          items:
            type: object
            additionalProperties: false
            properties:
              name: { type: string, description: The whole name of the person or group. }
              firstname: { type: string, description: Given names. }
              lastname: { type: string, description: The family name. }
              affiliation: { type: string, description: All of the author's affiliations as one text. }
              identifier:
                {
                  $ref: "components.yaml#/components/schemas/Identifiers",
                  description: "ORCIDs, e-mail addresses, and the ids of the author's institutions.",
                }
        project:
          description: Who paid for the work, with an entry for each grant.
          type: array
          items:
            type: object
            additionalProperties: false
            properties:
              name: { type: string, description: The funder. }
              grant_number: { type: string, description: The grant. Used in routing. }
              identifier: { $ref: "components.yaml#/components/schemas/Identifiers", description: "The funder's ids." }
        subject: { $ref: "components.yaml#/components/schemas/Strings", description: "Categories and keywords." }
    PackageDeposit:
      type: object
      required: [metadata, content]
      properties:
        metadata:
          $ref: "#/components/schemas/IncomingNotification"
          examples: [{ content: { packaging_format: "https://datahub.deepgreen.org/FilesAndJATS" } }]
        content:
          {
            $ref: "components.yaml#/components/schemas/Binary",
            description: "A zip without folders: a JATS file named *.xml, and any other files.",
          }
    Receipt:
      type: object
      required: [status, id, location]
      properties:
        status: { type: string, const: accepted }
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
