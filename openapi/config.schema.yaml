$schema: https://json-schema.org/draft/2020-12/schema
title: A fakerouter configuration
type: object
additionalProperties: false
properties:
  accounts:
    description: Replaces the default accounts.
    type: array
    items: { $ref: "#/$defs/account" }
  licences:
    description: Who may receive which journals from DeepGreen as deployed.
    type: array
    items: { $ref: "#/$defs/licence" }
  limits:
    type: object
    additionalProperties: false
    properties:
      package_bytes: &limit { type: integer, minimum: 1 }
      json_bytes: *limit
      json_depth: *limit
      json_values: *limit
      json_members: *limit
      csv_bytes: *limit
      list_length: *limit
      multipart_parts: *limit
      zip_entries: *limit
      inflated_bytes: *limit
      xml_bytes: *limit
      xml_depth: *limit
      xml_nodes: *limit
      xml_characters: *limit
      entity_characters: *limit
      journal_entries: *limit
      cache_bytes: *limit
      memory_bytes: *limit
      upload_idle_seconds: *limit
      affiliation_links: *limit
      push_seconds: *limit
      push_answer_bytes: *limit
$defs:
  text: { type: string, format: text }
  texts:
    type: array
    items: { $ref: "#/$defs/text" }
  months: { type: integer, minimum: 0, maximum: 9999 }
  account:
    type: object
    additionalProperties: false
    required: [id, role]
    properties:
      id: { type: string, format: account-id }
      role: { enum: [publisher, repository, admin] }
      key: { $ref: "#/$defs/text" }
      organisation: { $ref: "#/$defs/text" }
      enabled: { type: boolean }
      match:
        type: object
        additionalProperties: false
        properties:
          name_variants: &texts { $ref: "#/$defs/texts" }
          domains: *texts
          postcodes: *texts
          grants: *texts
          orcids: *texts
          emails: *texts
          org_ids:
            type: array
            items: { type: string, format: typed-id }
          excluded_name_variants: *texts
          excluded_domains: *texts
          excluded_licences: *texts
      wants:
        type: array
        items: { enum: [SimpleZip, PDFUnpacked, OPUS4Zip, ESciDoc, METSDSpaceSIP, METSMODS] }
      sword:
        description: Where DeepGreen pushes a repository's notifications.
        type: object
        additionalProperties: false
        required: [collection, username, password]
        properties:
          collection: { $ref: "#/$defs/text" }
          username: { $ref: "#/$defs/text" }
          password: { type: string }
          method: { enum: [zip, files] }
          software: { enum: [dspace, eprints, opus, pubman] }
      ssh_keys:
        description: A publisher's public keys for SFTP.
        type: array
        items: { $ref: "#/$defs/text" }
      defaults:
        type: object
        additionalProperties: false
        properties:
          embargo_months: { $ref: "#/$defs/months" }
          peer_reviewed: { type: boolean }
          licence:
            type: object
            additionalProperties: false
            properties:
              title: &text { $ref: "#/$defs/text" }
              type: *text
              url: *text
              version: *text
      pubrouter:
        type: object
        additionalProperties: false
        properties:
          test_account: { type: boolean }
          auto_test: { type: boolean }
          before_publication: { type: boolean }
          duplicate_level: { enum: [0, 1, 5, 6, 9] }
          excluded_publishers: *texts
          max_age_years: { type: integer, minimum: 1 }
      deepgreen:
        type: object
        additionalProperties: false
        properties:
          roles:
            type: array
            items: { enum: [subject_repository, passive, match_all] }
          gold_licences: *texts
  licence:
    type: object
    additionalProperties: false
    required: [id, type, journals]
    properties:
      id: *text
      type: { enum: [gold, alliance, national, deal, fid, hybrid, open] }
      active: { type: boolean }
      participants: *texts
      journals:
        type: array
        items:
          type: object
          additionalProperties: false
          required: [issns]
          properties:
            issns: *texts
            from: { type: integer }
            to: { type: integer }
            embargo_months: { $ref: "#/$defs/months" }
