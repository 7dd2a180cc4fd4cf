# What two or more of the APIs have in common. The build copies the parts that each API uses into its bundle.
openapi: 3.1.0
info:
  title: Shared components
  version: "1"
components:
  parameters:
    since:
      name: since
      in: query
      required: true
      description: List notifications analysed at or after this time. A date alone means midnight UTC.
      schema: { $ref: "#/components/schemas/Since" }
      example: "2026-01-01"
    page:
      name: page
      in: query
      description: Which page to return. A page past the end is empty.
      schema: { type: integer, minimum: 1, default: 1 }
    pageSize:
      name: pageSize
      in: query
      description: How many notifications a page holds.
      schema: { type: integer, minimum: 1, maximum: 100, default: 25 }
    repositoryId:
      name: repo_id
      in: path
      required: true
      description: The repository's account id.
      schema: { type: string }
      example: repository
    notificationId:
      name: id
      in: path
      required: true
      description: The id from a deposit's receipt or from a feed.
      schema: { type: string }
      example: "100001"
    file:
      name: file
      in: path
      required: true
      description: What follows `content/` in one of the notification's links. It may hold slashes.
      schema: { type: string }
      example: SimpleZip.zip
      x-multi-segment: true

  responses:
    BadRequest:
      description: The request is malformed, or a parameter is missing or out of range.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Error" }
          example: { error: The parameter since is required. }
    Unauthorised:
      description: The key is missing or unknown. There is no body.
    Forbidden:
      description: The account has the wrong role for this, or is switched off.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Error" }
          example: { error: Only a publisher's account may do this. }
    NotFound:
      description: There is no such thing, or there is no longer.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Error" }
          example: { error: There is no notification 100001. }
    TooLarge:
      description: The input is past one of the server's limits. The services' documents set none.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Error" }
          example: { error: The request body is too large. }
    NotStored:
      description: The server could not store the request, so nothing changed. The services' documents name no status for this.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Error" }
          example: { error: The disk is full. }
    Package:
      description: The package. A repository's download is logged as a delivery.
      headers:
        Content-Disposition: { $ref: "#/components/headers/ContentDisposition" }
      content:
        application/zip:
          schema: { $ref: "#/components/schemas/Binary" }
    ContentRefused:
      description: >-
        The key is missing or unknown, or belongs to a publisher that did not send this notification, or to a
        repository while the notification is unrouted. There is no body.
    NoContent:
      description: The notification is unknown, has no such content, or was received over 90 days ago. There is no body.
    ProxiedLink:
      description: The link stands for one on the publisher's own site. No key is needed.
      headers:
        Location:
          description: The URL that the publisher gave.
          required: true
          schema: { type: string }
    Valid:
      description: There are no errors, though there may be issues.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/ValidationResult" }
          example: { status: ok, summary: Validated OK, errors: [], issues: [] }
    Invalid:
      description: There is at least one error.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/ValidationResult" }
          example:
            status: error
            summary: Validation failed with 1 errors and 0 issues
            errors: [«metadata.article.title» is missing or empty.]
            issues: []
    ListCreated:
      description: Every item was queued for routing.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/ListReceipt" }
          example:
            { successful: 1, total: 1, created_ids: ["100001"], success_ids: [1], fail_ids: [], last_error: null }
    ListPartlyCreated:
      description: Some items were queued and others refused. If all are refused, the answer is 400.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/ListReceipt" }
          example:
            successful: 1
            total: 2
            created_ids: ["100001"]
            success_ids: [1]
            fail_ids: [2]
            last_error: «colour» is not a known field.
    ConfigSaved:
      description: Saved. It applies from the next routing.

  headers:
    ContentDisposition:
      description: A name under which to save the file.
      schema: { type: string }

  schemas:
    Error:
      type: object
      required: [error]
      properties:
        error: { type: string, description: "What went wrong, for a person to read." }
    Binary:
      type: string
      format: binary
    Timestamp:
      description: A time in UTC, to the second.
      type: string
      format: date-time
      pattern: ^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$
    Since:
      description: A date as YYYY-MM-DD, or a time as YYYY-MM-DDThh:mm:ssZ.
      type: string
      format: calendar-date
      pattern: ^\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\dZ)?$
    Date:
      description: A date as YYYY-MM-DD, or a time as YYYY-MM-DDThh:mm:ssZ. YYYY-MM or YYYY will do where no more is known.
      type: string
      format: calendar-date
    WebAddress:
      description: An http or https URL.
      type: string
      format: web-address
    Strings:
      type: array
      items: { type: string }
    Identifiers:
      type: array
      items:
        type: object
        additionalProperties: false
        properties:
          type: { type: string, description: "The scheme, such as doi, issn, eissn, pissn, orcid or email." }
          id: { type: string, description: The value in that scheme. }
    Event:
      description: "What happened to the article: undefined, submitted, accepted, published, corrected or revised."
      type: string
    Content:
      type: object
      additionalProperties: false
      properties:
        packaging_format: { type: string, description: The URI of the package's format. Required with a package. }
    IncomingProvider:
      type: object
      additionalProperties: false
      properties:
        agent: { type: string, description: The software that sent the notification. }
        ref: { type: string, description: The publisher's own reference for the article. }
    IncomingLinks:
      description: Public pages and files on the publisher's own site.
      type: array
      items:
        type: object
        additionalProperties: false
        properties:
          type: { type: string, description: "What is there, such as splash or fulltext." }
          format: { type: string, description: Its media type. }
          url: { $ref: "#/components/schemas/WebAddress" }
    Provider:
      description: Where the notification came from. Only its sender sees `id`, `ref` and `route`.
      type: object
      properties:
        id: { type: string, description: The sender's account id. }
        agent: { type: string, description: The software that sent the notification. }
        ref: { type: string, description: The publisher's own reference for the article. }
        route: { type: string, description: "How it arrived: native api, sword or ftp." }
    Link:
      type: object
      properties:
        type:
          {
            type: string,
            description: "`package` for a zip that the router holds; otherwise such as splash or fulltext.",
          }
        format: { type: string, description: The media type. }
        url:
          {
            type: string,
            description: Where to get it. The router's own URLs have no query; add `api_key` to download.,
          }
        packaging: { type: string, description: "The URI of a package's format. Publishers' links have none." }
    Page:
      description: What every page of a feed says about itself.
      type: object
      required: [page, pageSize, timestamp, total]
      properties:
        page: { type: integer, description: The number of this page. }
        pageSize: { type: integer, description: The most notifications that a page holds. }
        timestamp: { $ref: "#/components/schemas/Timestamp", description: When the request was answered. }
        total: { type: integer, minimum: 0, description: How many notifications all the pages hold now. It may grow. }

    # Publications Router, v3 and v4
    Journal:
      type: object
      additionalProperties: false
      properties:
        title: { type: string, description: The journal's name. Needed to pass validation. }
        abbrev_title: { type: string, description: Its short name. }
        volume: { type: string, description: The volume that holds the article. }
        issue: { type: string, description: The issue that holds the article. }
        publisher: { $ref: "#/components/schemas/Strings", description: Who publishes it. Needed to pass validation. }
        identifier:
          { $ref: "#/components/schemas/Identifiers", description: ISSNs or a DOI. Needed to pass validation. }
    PersonName:
      type: object
      additionalProperties: false
      properties:
        firstname:
          { type: string, description: "Given names, with spaces between. An author needs them to pass validation." }
        surname: { type: string, description: The family name. An author needs it to pass validation. }
        fullname: { type: string, description: 'The whole name, best as "Surname, Given".' }
        suffix: { type: string, description: Such as Jr or III. }
    PublicationDate:
      type: object
      additionalProperties: false
      properties:
        publication_format: { type: string, description: print or electronic. }
        date: { $ref: "#/components/schemas/Date" }
        year: { type: string, description: YYYY. }
        month: { type: string, description: MM. }
        day: { type: string, description: DD. }
        season: { type: string, description: Such as Spring. }
    History:
      description: The dates of the article's stages.
      type: array
      items:
        type: object
        additionalProperties: false
        properties:
          date_type: { type: string, description: "The stage, such as received, accepted, epub or ppub." }
          date: { $ref: "#/components/schemas/Date" }
    Funding:
      description: Who paid for the work.
      type: array
      items:
        type: object
        additionalProperties: false
        properties:
          name: { type: string, description: The funder. }
          identifier: { $ref: "#/components/schemas/Identifiers" }
          grant_numbers: { $ref: "#/components/schemas/Strings", description: The funder's grants. Used in routing. }
    Embargo:
      description: When a repository may show the article. Give `end`, or `start` and `duration`.
      type: object
      additionalProperties: false
      properties:
        start: { $ref: "#/components/schemas/Date" }
        end: { $ref: "#/components/schemas/Date" }
        duration:
          description: In months. A router returns it as a string.
          type: [string, integer]
          format: months
          minimum: 0
          maximum: 9999
    Licence:
      type: object
      additionalProperties: false
      properties: &licence
        title: { type: string, description: The licence's name. }
        type: { type: string, description: "Its kind, in free text." }
        url: { type: string, description: Where its terms are. }
        version: { type: string, description: Such as 4.0. }
        start: { $ref: "#/components/schemas/Date", description: When it takes effect. }
    RankedLicence:
      type: object
      properties:
        <<: *licence
        best: { type: boolean, description: "True for the one licence to rely on: an open one if there is any." }
    ValidationResult:
      type: object
      required: [status, summary, errors, issues]
      properties:
        status: { type: string, enum: [ok, error], description: "`error` exactly when there are errors." }
        summary: { type: string, description: The verdict in one line. }
        errors: { $ref: "#/components/schemas/Strings", description: What must be mended. }
        issues: { $ref: "#/components/schemas/Strings", description: What would be better mended. }
    ListReceipt:
      type: object
      required: [successful, total, created_ids, success_ids, fail_ids]
      properties:
        successful: { type: integer, description: How many items were queued. }
        total: { type: integer, description: How many were sent. }
        created_ids:
          description: "The new notifications' ids: strings in v3, integers in v4."
          type: array
          items: { type: [string, integer] }
        success_ids: { type: array, items: {}, description: The sender's ids of the queued items. }
        fail_ids: { type: array, items: {}, description: The sender's ids of the refused items. }
        last_error: { type: [string, "null"], description: Why the last refused item was refused. }
    ConfigUpload:
      type: object
      required: [file]
      properties:
        file:
          $ref: "#/components/schemas/Binary"
          description: >-
            A CSV file in which each column is a list, under any of the headings Name Variants, Domains, Postcodes,
            Grant Numbers, ORCIDs, Author Emails and Organisation Identifiers.
