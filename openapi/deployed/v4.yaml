overlay: 1.0.0
info: { title: Publications Router v4 as deployed, version: "1" }
actions:
  - description: There is a feed without an id, which is the caller's own.
    target: $.paths
    update:
      /routed:
        get:
          operationId: listRouted
          tags: [Retrieving]
          summary: List the caller's own notifications
          description: It is empty for a publisher, and 400 for an admin.
          parameters:
            - { $ref: "#/components/parameters/since" }
            - { $ref: "#/components/parameters/sinceId" }
            - { $ref: "#/components/parameters/page" }
            - { $ref: "#/components/parameters/pageSize" }
          responses:
            "200": { $ref: "#/components/responses/Feed" }
            "400": { $ref: "#/components/responses/BadRequest" }
            "401": { $ref: "#/components/responses/Unauthorised" }
            "500": { $ref: "#/components/responses/Crash" }

  - description: Both cursors are echoed, and an empty `since_id` as it came.
    target: $.components.schemas.Feed.allOf[1].properties.since_id.type
    update: string
  - target: $.components.schemas.Feed.allOf[1].properties.since
    update:
      description: The `since` of the request as a full time, or empty if there was none.

  - target: $.components.schemas.RankedLicence.properties.start
    update: { $ref: "#/components/schemas/ReadDate" }
