import { IsUrlOf } from '@cleave/shared/application';
import { IsBoolean, IsIn, IsOptional } from 'class-validator';

const EXPORTERS = ['otlp', 'console', 'none'] as const;
const PROTOCOLS = ['http/protobuf', 'http/json'] as const;

/** The standard variables that decide whether and how to trace. The SDK reads the others itself. */
export class TracingSettings {
  @IsBoolean() readonly otelSdkDisabled: boolean = false;
  @IsOptional() @IsIn(EXPORTERS) readonly otelTracesExporter?: (typeof EXPORTERS)[number];
  @IsOptional() @IsUrlOf('http', 'https') readonly otelExporterOtlpEndpoint?: string;
  @IsOptional() @IsUrlOf('http', 'https') readonly otelExporterOtlpTracesEndpoint?: string;
  @IsIn(PROTOCOLS) readonly otelExporterOtlpProtocol: (typeof PROTOCOLS)[number] = 'http/protobuf';
  @IsOptional()
  @IsIn(PROTOCOLS)
  readonly otelExporterOtlpTracesProtocol?: (typeof PROTOCOLS)[number];

  get isOn(): boolean {
    if (this.otelSdkDisabled || this.otelTracesExporter === 'none') return false;
    const endpoint = this.otelExporterOtlpTracesEndpoint ?? this.otelExporterOtlpEndpoint;
    return (this.otelTracesExporter ?? endpoint) !== undefined;
  }
}
