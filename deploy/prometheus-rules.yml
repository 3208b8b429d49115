# Alert rules for `cbc serve`, for the faults that it cannot report itself. They expect the job's name to be cbc.
groups:
  - name: cbc
    rules:
      - alert: NoInstance
        expr: absent(up{job="cbc"} == 1)
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: No instance answers. No alert can start or stop. Start one, and read its log.

      - alert: InstanceDown
        expr: up{job="cbc"} == 0
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} does not answer. Any other instance has taken over its work."

      - alert: DatabaseAway
        expr: cbc_store_up == 0
        for: 30s
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} cannot write to the database, and answers alerts with 503. Restore the database, or promote its standby."

      - alert: NoConnector
        expr: max(cbc_connectors_alive) < 1
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: No connector has a fresh heartbeat. No alert can start or stop. Read the logs, and compare the clocks of the instances.

      - alert: OneConnector
        expr: max(cbc_connectors_alive) == 1
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: Only one instance is alive, and its failure would stop every alert. Start another.

      - alert: PoolOutOfReach
        expr: max(cbc_pools{state="down"}) > 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: No instance reaches any peer of a pool, so no alert can start or stop in its cells. Run cbc network status.

      - alert: CriticalAlarm
        expr: max(cbc_alarms_open{severity="critical"}) > 0
        labels: { severity: critical }
        annotations:
          summary: A critical alarm is open. Run cbc network status, which says what to do.

      - alert: OldJobs
        expr: |
          max by (queue) (cbc_oldest_job_seconds{queue="urgent"}) > 30
          or max by (queue) (cbc_oldest_job_seconds{queue="normal"}) > 60
          or max by (queue) (cbc_oldest_job_seconds{queue="reviews"}) > 300
          or max by (queue) (cbc_oldest_job_seconds{queue="posts"}) > 900
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: Jobs wait too long in the queue {{ $labels.queue }}. Read the logs, and look at the load of the database.

      - alert: DeadLetters
        expr: max by (queue) (delta(cbc_jobs_dead[10m])) > 0
        labels: { severity: warning }
        annotations:
          summary: A job of the queue {{ $labels.queue }} was given up. Search the logs for its reason, and check the alert that it names.

      - alert: SweepStopped
        expr: time() - max(cbc_last_sweep_timestamp_seconds) > 120
        labels: { severity: critical }
        annotations:
          summary: No sweep has succeeded for 2 minutes, so lost jobs are not made up for. Search the logs for "the sweep failed".

      - alert: ApiErrors
        expr: increase(cbc_http_replies_total{status="5xx"}[5m]) > 0
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} failed a request, which may have been an alert. Check cbc list, and have the sender send it again."

      - alert: SlowAlerts
        expr: |
          sum(increase(cbc_alert_latency_seconds_count[5m]))
          > sum(increase(cbc_alert_latency_seconds_bucket{le=~"5|5.0"}[5m])) + 0.5
        labels: { severity: warning }
        annotations:
          summary: A pool answered over 5 s after a message was received. The alert's audit trail shows where the time went.

      - alert: AlarmsNotSent
        expr: increase(cbc_alarm_send_failures_total[2m]) > 0
        for: 3m
        labels: { severity: critical }
        annotations:
          summary: Alarms cannot be sent by {{ $labels.channel }}. They are kept and tried again. Watch cbc network status meanwhile.

      - alert: CertificateExpiring
        expr: cbc_tls_certificate_expiry_timestamp_seconds - time() < 14 * 86400
        labels: { severity: warning }
        annotations:
          summary: The certificate of {{ $labels.instance }} expires within 14 days. Renew it, and send SIGHUP.

      - alert: RevocationListOverdue
        expr: max(cbc_revocation_lists_overdue) > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: A revocation list is past its nextUpdate. Import the next with cbc revocations import.
