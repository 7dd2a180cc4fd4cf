openapi: 3.1.0
info:
  title: fakerouter control API
  version: "1"
  description: >-
    Reads and steers a fakerouter from a test in any language. It refuses requests from other origins' pages, and needs
    a token when the server listens beyond loopback.
  license: { name: MIT, identifier: MIT }
servers:
  - url: http://127.0.0.1:4010/_fake
    description: A local fakerouter
security: [{}, { token: [] }]
paths:
  /health:
    get:
      operationId: health
      summary: Say that the router is up, and how it is set
      responses:
        "200": { $ref: "#/components/responses/Health" }
        4XX: &refused { $ref: "#/components/responses/Refused" }
  /ready:
    get:
      operationId: ready
      summary: Answer a probe
      description: It needs no token, takes any `Host`, and shows nothing.
      security: []
      responses:
        "200": { description: The router is up. There is no body. }
        4XX: *refused
  /accounts:
    get:
      operationId: accounts
      summary: List the accounts, with their keys and current matching parameters
      parameters:
        - &page { $ref: "#/components/parameters/page" }
        - &pageSize { $ref: "#/components/parameters/pageSize" }
      responses:
        "200":
          description: In the order of the configuration.
          content:
            application/json:
              schema:
                allOf:
                  - &paged { $ref: "#/components/schemas/Paged" }
                  - type: object
                    required: [items]
                    properties:
                      items: { type: array, items: { $ref: "#/components/schemas/Account" } }
        4XX: *refused
  /notifications:
    get:
      operationId: notifications
      summary: List notifications of both services, routed or not, with why they went where they did
      parameters:
        - { name: id, in: query, description: Only the one with this id., schema: { type: string } }
        - {
            name: service,
            in: query,
            description: Only one service's.,
            schema: { $ref: "#/components/schemas/Service" },
          }
        - {
            name: status,
            in: query,
            description: Only those in this state.,
            schema: { $ref: "#/components/schemas/Status" },
          }
        - { name: repository, in: query, description: Only those routed to this account., schema: { type: string } }
        - name: q
          in: query
          description: Words that must all be in the id, title, DOI, journal, authors' names or accounts.
          schema: { type: string }
        - *page
        - *pageSize
      responses:
        "200":
          description: Newest first.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/NotificationPage" }
        4XX: *refused
    post:
      operationId: addNotifications
      summary: Put outgoing notifications into feeds, to be served as they are
      description: >-
        Each takes its place by `analysis_date`, with no matching and no licence. Only its links to a router are changed,
        to lead here. A missing id or date is filled in. If an id is repeated, nothing is added.
      parameters:
        - name: api
          in: query
          description: The API that is to serve them. Without it, that is told from the first one's links or shape.
          schema: { $ref: "#/components/schemas/Api" }
        - name: repository
          in: query
          description: Whose feeds they go into. By default, every repository that is switched on.
          schema: { type: array, items: { type: string } }
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/Given" }
            example: { metadata: { title: An article with no DOI } }
          multipart/form-data:
            schema:
              type: object
              required: [metadata]
              properties:
                metadata: { $ref: "#/components/schemas/Given" }
                content: { type: string, format: binary, description: What their package links serve. }
            encoding: { metadata: { contentType: application/json }, content: { contentType: application/zip } }
      responses:
        "201":
          description: They are in the feeds.
          content:
            application/json:
              schema:
                type: object
                required: [ids]
                properties:
                  ids: { type: array, items: { type: string } }
              example: { ids: ["100256"] }
        4XX: *refused
        "507": &notStored { $ref: "#/components/responses/NotStored" }
  /deliveries:
    get:
      operationId: deliveries
      summary: List repositories' downloads, and attempts to push to them
      parameters:
        - { name: notification, in: query, description: Only those of this notification., schema: { type: string } }
        - { name: repository, in: query, description: Only those by this account., schema: { type: string } }
        - *page
        - *pageSize
      responses:
        "200":
          description: Oldest first.
          content:
            application/json:
              schema:
                allOf:
                  - *paged
                  - type: object
                    required: [items]
                    properties:
                      items: { type: array, items: { $ref: "#/components/schemas/Delivery" } }
        4XX: *refused
  /resend:
    post:
      operationId: resend
      summary: Push a notification again
      description: It goes first in line, and the repository's account is woken if it has a problem or is failing.
      parameters:
        - { name: notification, in: query, required: true, description: Its id., schema: { type: string } }
        - name: repository
          in: query
          description: By default, each repository that it was routed to and that has `sword`.
          schema: { type: string }
      responses:
        "200":
          description: It is in line for these.
          content:
            application/json:
              schema:
                type: object
                required: [repositories]
                properties:
                  repositories: { type: array, items: { type: string } }
              example: { repositories: [repository] }
        4XX: *refused
        "507": *notStored
  /uploads:
    get:
      operationId: uploads
      summary: List what became of uploads by SFTP
      parameters:
        - { name: publisher, in: query, description: Only those by this account., schema: { type: string } }
        - *page
        - *pageSize
      responses:
        "200":
          description: Oldest first, and then those that are still waiting.
          content:
            application/json:
              schema:
                allOf:
                  - *paged
                  - type: object
                    required: [items]
                    properties:
                      items: { type: array, items: { $ref: "#/components/schemas/Upload" } }
        4XX: *refused
  /requests:
    get:
      operationId: requests
      summary: List the latest requests to the APIs
      parameters:
        - { name: api, in: query, description: Only those to this API., schema: { $ref: "#/components/schemas/Api" } }
        - { name: operation, in: query, description: Only those with this operation id., schema: { type: string } }
        - { name: account, in: query, description: Only those with this account's key., schema: { type: string } }
        - { name: method, in: query, description: Only those with this method., schema: { type: string } }
        - { name: status, in: query, description: Only those answered with this status., schema: { type: integer } }
        - { name: after, in: query, description: Only those with a larger `id`., schema: { type: integer } }
        - *page
        - *pageSize
      responses:
        "200":
          description: Oldest first. The limit `journal_entries` says how many are kept.
          content:
            application/json:
              schema:
                allOf:
                  - *paged
                  - type: object
                    required: [items]
                    properties:
                      items: { type: array, items: { $ref: "#/components/schemas/LoggedRequest" } }
        4XX: *refused
  /route:
    post:
      operationId: route
      summary: Route everything that is queued
      responses:
        "200":
          description: Done.
          content:
            application/json:
              schema:
                type: object
                required: [routed]
                properties:
                  routed: { type: integer, description: "How many left the queue, whether or not they matched." }
              example: { routed: 1 }
        4XX: *refused
        "507": *notStored
  /reset:
    post:
      operationId: reset
      summary: Return to the seeded state
      description: Forgets deposits, deliveries, saved matching parameters, faults, requests and moves of the clock.
      responses:
        "200": { $ref: "#/components/responses/Health" }
        4XX: *refused
        "507": *notStored
  /clock:
    post:
      operationId: clock
      summary: Move the clock
      description: A frozen clock stays frozen at the new time, and a running one runs on from it.
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/ClockChange" }
            example: { advance: 91d }
      responses:
        "200":
          description: Done.
          content:
            application/json:
              schema:
                type: object
                required: [now]
                properties:
                  now: &time { $ref: "components.yaml#/components/schemas/Timestamp" }
              example: { now: "2026-06-05T10:00:00Z" }
        4XX: *refused
        "507": *notStored
  /generate:
    post:
      operationId: generate
      summary: Add seeded notifications now
      description: They are deposited and routed at once, along with anything else in the queue.
      requestBody:
        content:
          application/json:
            schema: { $ref: "#/components/schemas/Generation" }
            example: { count: 30, service: pubrouter }
      responses:
        "200":
          description: Done.
          content:
            application/json:
              schema:
                type: object
                required: [ids]
                properties:
                  ids: { type: array, items: { type: string }, description: The new notifications. }
              example: { ids: ["100256"] }
        4XX: *refused
        "507": *notStored
  /faults:
    get:
      operationId: faults
      summary: List the faults that are set
      parameters: [*page, *pageSize]
      responses:
        "200":
          description: In the order in which they are tried.
          content:
            application/json:
              schema:
                allOf:
                  - *paged
                  - type: object
                    required: [items]
                    properties:
                      items: { type: array, items: { $ref: "#/components/schemas/ActiveFault" } }
        4XX: *refused
    post:
      operationId: addFault
      summary: Make requests fail
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/Fault" }
            example: { operation: listRouted, status: 503, retryAfter: 2, times: 1 }
      responses:
        "201":
          description: It is set.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/ActiveFault" }
              example: { id: 1, hits: 0, operation: listRouted, status: 503, retryAfter: 2, times: 1 }
        4XX: *refused
    delete:
      operationId: clearFaults
      summary: Remove every fault, or one
      parameters:
        - { name: id, in: query, description: Only the one with this id., schema: { type: integer } }
      responses:
        "204": { description: Done. }
        4XX: *refused
components:
  securitySchemes:
    token:
      type: http
      scheme: bearer
      description: The value of `--token`, or the one that the server printed.
  parameters:
    page:
      { name: page, in: query, description: Which page to return., schema: { type: integer, minimum: 1, default: 1 } }
    pageSize:
      name: pageSize
      in: query
      description: How many items a page holds.
      schema: { type: integer, minimum: 1, maximum: 1000, default: 100 }
  responses:
    Health:
      description: The router's state in brief.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Health" }
    Refused:
      description: 400 or 413 for bad input, 401 without a token that is needed, 403 for another origin or an unexpected host.
      content:
        application/json:
          schema: { $ref: "components.yaml#/components/schemas/Error" }
    NotStored:
      description: The data file could not be written.
      content:
        application/json:
          schema: { $ref: "components.yaml#/components/schemas/Error" }
  schemas:
    Api: { type: string, enum: [v1, v3, v4] }
    Service:
      description: "`pubrouter` is behind v3 and v4, and `deepgreen` behind v1."
      type: string
      enum: [pubrouter, deepgreen]
    Status:
      description: "`expired` is routed, with a package that is no longer kept."
      type: string
      enum: [queued, routed, unmatched, expired]
    Paged:
      type: object
      required: [page, pageSize, total]
      properties:
        page: { type: integer }
        pageSize: { type: integer }
        total: { type: integer, description: How many items all the pages hold. }
    Health:
      type: object
      required: [status, now, frozen, routing, quirks, notifications, queued]
      properties:
        status: { type: string, const: ok }
        now: *time
        frozen: { type: boolean, description: Whether the clock stands still. }
        routing: { type: string, description: "`instant`, `manual`, or how long a deposit waits." }
        quirks: { type: array, items: { type: string }, description: The ids of those that are on. }
        notifications: { type: integer, description: How many both services hold. }
        queued: { type: integer, description: How many of those are waiting to be routed. }
    Account:
      description: An account as in the configuration, so it may have further members.
      type: object
      required: [id, role, key, enabled]
      properties:
        id: { type: string }
        role: { type: string, enum: [publisher, repository, admin] }
        key: { type: string }
        enabled: { type: boolean }
        organisation: { type: string }
        match:
          description: A repository's matching parameters.
          type: object
          additionalProperties: { type: array, items: { type: string } }
        wants: { type: array, items: { type: string }, description: A repository's package formats. }
        sword:
          description: Without the password.
          allOf:
            - $ref: "#/components/schemas/PushStatus"
            - type: object
              required: [collection, username]
              properties:
                collection: { type: string }
                username: { type: string }
    NotificationPage:
      allOf:
        - *paged
        - type: object
          required: [items, complete]
          properties:
            complete:
              { type: boolean, description: False if a filter looked at only the latest 20000 seeded notifications. }
            items: { type: array, items: { $ref: "#/components/schemas/NotificationSummary" } }
    NotificationSummary:
      type: object
      required: [id, service, status, publisher, created, hasPackage, repositories, reasons, notes]
      properties:
        id: { type: string }
        service: { $ref: "#/components/schemas/Service" }
        status: { $ref: "#/components/schemas/Status" }
        publisher:
          { type: string, description: The sender's account id; empty for one that was put straight into feeds. }
        created: *time
        analysed: *time
        title: { type: string }
        doi: { type: string }
        hasPackage: { type: boolean }
        repositories: { type: array, items: { type: string }, description: The accounts that it was routed to. }
        reasons:
          description: Why it was routed to them.
          type: array
          items:
            type: object
            required: [repository, parameter, value, found]
            properties:
              repository: { type: string }
              parameter: { type: string, description: "The list that matched, such as `name_variants`." }
              value: { type: string, description: The entry of that list. }
              found: { type: string, description: The text in the notification that met it. }
        notes: { type: array, items: { type: string }, description: "Why it was kept from a repository, or from all." }
    Delivery:
      description: A download, or with `push` an attempt to push, which may have failed.
      type: object
      required: [notification, repository, api, time]
      properties:
        notification: { type: string, description: The notification's id. }
        repository: { type: string, description: "The account that downloaded it, or that it was pushed to." }
        api: { $ref: "#/components/schemas/Api" }
        file: { type: string, description: "What followed `content/`; absent for the package as it was sent." }
        time: *time
        push: { $ref: "#/components/schemas/PushAttempt" }
    PushAttempt:
      description: One attempt to push a notification by SWORD.
      type: object
      required: [attempt, format, status, explanation, requests]
      properties:
        attempt: { type: integer, description: Counts from 1 for each notification and repository. }
        format: { type: string, description: "Such as `OPUS4Zip`." }
        status:
          description: "`failed` and `nothing-sent` are tried again; `given-up` is not."
          enum: [deposited, unfinished, failed, nothing-sent, given-up]
        kind:
          description: What went wrong.
          enum:
            [
              credentials,
              packaging,
              no-receipt,
              no-package,
              invalid-xml,
              too-large,
              not-found,
              other-origin,
              redirect,
              unreachable,
              timeout,
              refused,
              sender,
            ]
        explanation: { type: string }
        retryAt: *time
        account: { enum: [succeeding, problem, failing], description: The account's status when the attempt ended. }
        requests:
          type: array
          items:
            type: object
            required: [time, step, method, url, headers, bytes]
            properties:
              time: *time
              step: { enum: [zip, entry, receipt, entry-file, package, completion] }
              method: { type: string }
              url: { type: string }
              headers: &headers { type: object, additionalProperties: { type: string } }
              bytes: { type: integer, description: The size of the body that was sent. }
              body: { type: string, description: The start of an Atom entry. }
              answer:
                type: object
                required: [status, headers, body]
                properties:
                  status: { type: integer }
                  headers: *headers
                  body: { type: string, description: Its start. }
              error: { type: string, description: "Why there was no answer, or only part of one." }
    PushStatus:
      type: object
      required: [status, failures]
      properties:
        status:
          description: With a `problem` nothing is sent until `retryAt`; when `failing`, until something is sent again.
          enum: [succeeding, problem, failing]
        failures: { type: integer }
        retryAt: *time
    Upload:
      type: object
      required: [publisher, name, size, time, status, errors, issues, lost, articles]
      properties:
        publisher: { type: string }
        name: { type: string, description: Its path in `/xfer`. A folder's ends with a slash. }
        size: { type: integer, description: In bytes. }
        time: *time
        status: { enum: [deposited, partly-deposited, refused, broken-off, waiting] }
        errors: &sentences { type: array, items: { type: string } }
        issues: *sentences
        lost:
          description: Files that reach no repository, or not as the article that they are.
          type: array
          items:
            type: object
            required: [file, reason]
            properties:
              file: { type: string }
              reason: { type: string }
        articles:
          type: array
          items:
            type: object
            required: [file, files, status, repositories, notes, errors, issues]
            properties:
              file: { type: string, description: Its XML file's path in the upload. }
              files: { type: array, items: { type: string }, description: The names in its package. }
              status: { enum: [refused, queued, routed, unmatched, expired] }
              notification: { type: string, description: "The id, unless it was refused." }
              title: { type: string }
              doi: { type: string }
              repositories: { type: array, items: { type: string } }
              notes: *sentences
              errors: *sentences
              issues: *sentences
    LoggedRequest:
      type: object
      required: [id, time, method, path, query, status]
      properties:
        id: { type: integer, description: "Counts from 1, in the order of the answers." }
        time: *time
        method: { type: string }
        path: { type: string }
        query:
          description: A key is shown as its account's id in angle brackets, or as `<unknown key>`.
          type: object
          additionalProperties: { type: string }
        headers:
          description: With names in lower case, and with keys, cookies and `Authorization` hidden.
          type: object
          additionalProperties: { type: string }
        body: { type: string, description: "The start of the body as text, unless it is shown as `parts`." }
        bodySize: { type: integer, description: In bytes. Absent unless the body was read to its end. }
        parts:
          description: The parts of a multipart body.
          type: array
          items:
            type: object
            required: [name]
            properties:
              name: { type: string }
              filename: { type: string }
              type: { type: string, description: Its `Content-Type`. }
              size: { type: integer, description: In bytes. Absent unless the part was read to its end. }
        api: { $ref: "#/components/schemas/Api" }
        operation: { type: string, description: Absent if the path or method is not known. }
        account: { type: string, description: Absent without a valid key. }
        status: { type: integer, description: 0 if a fault dropped the connection. }
        error: { type: string, description: The start of the answer's error message. }
        answer: { type: string, description: "The start of the answer's body, if the status is 400 or more." }
        fault: { type: integer, description: The id of the fault that struck it. }
        quirk: { type: string, description: The id of the quirk that made the answer. }
    Given:
      description: An outgoing notification, a list of them, or a page of a feed.
      type: [object, array]
      items: { type: object, additionalProperties: true }
      additionalProperties: true
    ClockChange:
      description: One of the two.
      type: object
      additionalProperties: false
      properties:
        advance: { type: string, description: "A duration such as 500ms, 1s, 20m, 12h or 91d." }
        set: { type: string, description: A date or time in ISO 8601. }
    Generation:
      type: object
      additionalProperties: false
      properties:
        count: { type: integer, minimum: 1, maximum: 10000, default: 1, description: How many for each service. }
        service: { $ref: "#/components/schemas/Service", description: Both unless given. }
    Fault:
      description: Which requests to strike, and at least one thing to do to them. The first fault that fits a request is used.
      type: object
      additionalProperties: false
      properties: &fault
        operation:
          description: Only this operation. `listRouted` is the whole feed, not a repository's.
          type: string
          enum:
            - validate
            - validateList
            - createNotification
            - createNotificationList
            - listRouted
            - listRoutedForRepository
            - getNotification
            - getContent
            - getContentFile
            - getConfig
            - setConfig
        api: { $ref: "#/components/schemas/Api", description: Only this API. }
        account: { type: string, description: Only requests with this account's key. }
        notification:
          description: Only requests for the notification with this id, or for its content.
          type: [string, integer]
        query:
          description: Only requests with these query parameters. One that is left out of a request counts as its default.
          type: object
          additionalProperties: { type: [string, integer] }
        skip: { type: integer, minimum: 0, description: Let this many through first. }
        times:
          { type: integer, minimum: 1, description: "Strike this many, then go away. Without it, the fault stays." }
        probability:
          { type: number, minimum: 0, maximum: 1, description: The share to strike. The router's seed decides which. }
        delay: { type: string, description: "Wait this long in real time first, such as 2s. At most 10m." }
        status:
          { type: integer, minimum: 200, maximum: 599, description: Answer with this instead of serving the request. }
        retryAfter: { type: integer, minimum: 0, description: Seconds to put in that answer's `Retry-After`. }
        html:
          {
            type: boolean,
            description: "Make that answer an HTML page, as a proxy would. The status is 502 unless given.",
          }
        body:
          description: Answer with this text, or with this object or list as JSON. The status is 200 unless given.
          type: [string, object, array]
          items: {}
          additionalProperties: true
        headers:
          description: Put these on the answer, whichever it is.
          type: object
          additionalProperties: { type: string }
        redirect:
          description: Redirect the request this many times, and then serve it. `status` chooses the kind of redirect.
          type: integer
          minimum: 1
          maximum: 100
        drop: { type: boolean, description: Close the connection without serving the request. }
        truncate:
          { type: boolean, description: "Serve the request, but close the connection half way through the body." }
        corruptZip:
          { type: boolean, description: Serve a zip of the right length that does not open. Other answers pass. }
    ActiveFault:
      type: object
      required: [id, hits]
      properties:
        id: { type: integer }
        hits: { type: integer, description: How many requests it has struck. }
        <<: *fault
